// The kinds of jobs and tasks, each known by the type of its request.
#pragma once

#include <google/protobuf/any.pb.h>

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "proto/wire/known.h"
#include "proto/work/director.h"

namespace qclift {

struct Kind {
  using Any = google::protobuf::Any;

  std::string name;  // The full name of its request's message.
  // A job has the first two, and a task the third.
  std::function<absl::Status(const Any& request)> check;
  std::function<absl::StatusOr<Any>(Any request, Director& director)> run;
  std::function<absl::StatusOr<std::unique_ptr<AnyTask>>(const Any& request)> make;
};
using Kinds = std::vector<Kind>;

// Both fail if the table has no such kind.
absl::StatusOr<const Kind*> KindOfJob(const Kinds& kinds, const Kind::Any& request);
absl::StatusOr<const Kind*> KindOfTask(const Kinds& kinds, const Kind::Any& request);

inline Kind::Any Packed(const google::protobuf::Message& message) {
  Kind::Any any;
  any.PackFrom(message);
  return any;
}

template <class Message>
absl::StatusOr<Message> Unpacked(const Kind::Any& any) {
  Message message;
  if (!any.UnpackTo(&message)) return BadInput("this is no {}", Message::descriptor()->name());
  QCLIFT_RETURN_IF_ERROR(RequireKnown(message, "program"));
  return message;
}

// `check` is quick, and refuses a bad request when it is submitted. `run` gets only those that
// pass.
template <class Request, class Answer>
Kind JobKind(absl::Status (*check)(const Request&),
             absl::StatusOr<Answer> (*run)(const Request&, Director&)) {
  return {.name = Request::descriptor()->full_name(),
          .check = [check](const Kind::Any& any) -> absl::Status {
            QCLIFT_ASSIGN_OR_RETURN(const Request request, Unpacked<Request>(any));
            return check(request);
          },
          .run = [run](Kind::Any any, Director& director) -> absl::StatusOr<Kind::Any> {
            QCLIFT_ASSIGN_OR_RETURN(const Request request, Unpacked<Request>(any));
            std::string().swap(*any.mutable_value());  // It may take megabytes.
            QCLIFT_ASSIGN_OR_RETURN(const Answer answer, run(request, director));
            return Packed(answer);
          }};
}

template <class Derived>
Kind TaskKind() {
  using Request = typename Derived::Request;
  return {.name = Request::descriptor()->full_name(),
          .make = [](const Kind::Any& any) -> absl::StatusOr<std::unique_ptr<AnyTask>> {
            QCLIFT_ASSIGN_OR_RETURN(const Request request, Unpacked<Request>(any));
            return Derived::Make(request);
          }};
}

}  // namespace qclift
