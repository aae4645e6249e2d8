#include "worker/runtime/mpi_ranks.h"

#include <absl/time/clock.h>
#include <mpi.h>
#include <sched.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstring>
#include <future>
#include <list>
#include <map>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "common/support/clock.h"
#include "common/support/mutex.h"
#include "worker/runtime/call_threads.h"
#include "worker/runtime/pool.h"

namespace qclift {
namespace {

enum Tag : int { kStart, kDismiss, kDone, kJoin, kExchange, kHeartbeat, kReply };

struct Message {
  int peer = 0;
  int tag = 0;
  uint64_t number = 0;  // Of the call that it makes or answers; for kStart, the threads.
  int code = 0;         // A reply's status. Unless that is OK, the body is its message.
  std::string body;
};

// All of MPI's traffic. Any thread may post; one thread polls.
class Mailbox {
 public:
  void Post(Message message) {
    const MutexLock lock(mutex_);
    outbox_.push_back(std::move(message));
    posted_.NotifyOne();
  }

  // Sends what is posted, and returns a message if one has come. If there is nothing to do it
  // sleeps, and the longer nothing happens, the longer it sleeps.
  std::optional<Message> Poll() {
    SendAll();
    int arrived = 0;
    MPI_Status status;
    // OpenMPI looks before it makes progress, so one probe can miss what has come.
    for (int tries = 0; tries < 2 && arrived == 0; ++tries) {
      MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
    }
    if (arrived != 0) return Receive(status);
    const absl::Duration nap =
        std::clamp((absl::Now() - active_) / 16, absl::Microseconds(100), absl::Milliseconds(10));
    const MutexLock lock(mutex_);
    if (outbox_.empty()) posted_.WaitUntil(mutex_, After(absl::ToDoubleSeconds(nap)));
    return std::nullopt;
  }

  void Flush() {
    for (SendAll(); !sending_.empty(); SendAll()) absl::SleepFor(absl::Milliseconds(1));
  }

 private:
  static constexpr size_t kHeader = sizeof(uint64_t) + 1;

  void SendAll() {
    std::vector<Message> posted;
    {
      const MutexLock lock(mutex_);
      posted.swap(outbox_);
    }
    for (const Message& message : posted) {
      auto& [bytes, request] = sending_.emplace_back(
          std::string(kHeader, static_cast<char>(message.code)) + message.body, MPI_REQUEST_NULL);
      std::memcpy(bytes.data(), &message.number, sizeof message.number);
      MPI_Isend(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, message.peer, message.tag,
                MPI_COMM_WORLD, &request);
      active_ = absl::Now();
    }
    std::erase_if(sending_, [](auto& send) {
      int sent = 0;
      MPI_Test(&send.second, &sent, MPI_STATUS_IGNORE);
      return sent != 0;
    });
  }

  Message Receive(const MPI_Status& status) {
    int size = 0;
    MPI_Get_count(&status, MPI_BYTE, &size);
    std::string bytes(size, '\0');
    MPI_Recv(bytes.data(), size, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    Message message{status.MPI_SOURCE, status.MPI_TAG, 0, bytes[kHeader - 1],
                    bytes.substr(kHeader)};
    std::memcpy(&message.number, bytes.data(), sizeof message.number);
    active_ = absl::Now();
    return message;
  }

  Mutex mutex_;
  Condition posted_;
  std::vector<Message> outbox_ ABSL_GUARDED_BY(mutex_);
  std::list<std::pair<std::string, MPI_Request>> sending_;
  absl::Time active_ = absl::Now();
};

// The other ranks' way to rank 0.
class RelayedLink final : public Link {
 public:
  explicit RelayedLink(Mailbox& mailbox) : mailbox_(mailbox) {}

  absl::StatusOr<v1::JoinResponse> Join(const v1::JoinRequest& request) override {
    return Call<v1::JoinResponse>(kJoin, request);
  }
  absl::StatusOr<v1::ExchangeResponse> Exchange(const v1::ExchangeRequest& request) override {
    return Call<v1::ExchangeResponse>(kExchange, request);
  }
  absl::StatusOr<v1::HeartbeatResponse> Heartbeat(const v1::HeartbeatRequest& request) override {
    return Call<v1::HeartbeatResponse>(kHeartbeat, request);
  }

  void Deliver(Message reply) {
    const MutexLock lock(mutex_);
    waiting_.extract(reply.number).mapped().set_value(std::move(reply));
  }

 private:
  template <class Response>
  absl::StatusOr<Response> Call(Tag tag, const google::protobuf::MessageLite& request) {
    std::future<Message> future;
    {
      const MutexLock lock(mutex_);
      future = waiting_[++calls_].get_future();
      mailbox_.Post({0, tag, calls_, 0, request.SerializeAsString()});
    }
    const Message reply = future.get();
    if (reply.code != 0) return absl::Status(static_cast<absl::StatusCode>(reply.code), reply.body);
    Response response;
    if (!response.ParseFromString(reply.body)) {
      return absl::InternalError("rank 0 sent a broken reply");
    }
    return response;
  }

  Mailbox& mailbox_;
  Mutex mutex_;
  uint64_t calls_ ABSL_GUARDED_BY(mutex_) = 0;
  std::map<uint64_t, std::promise<Message>> waiting_ ABSL_GUARDED_BY(mutex_);
};

template <class Request, class Response>
Message PassOn(const Message& call, Link& link,
               absl::StatusOr<Response> (Link::*method)(const Request&)) {
  Request request;
  const absl::StatusOr<Response> response = request.ParseFromString(call.body)
                                                ? (link.*method)(request)
                                                : absl::InternalError("a rank sent a broken call");
  return {call.peer, kReply, call.number, static_cast<int>(response.status().code()),
          response.ok() ? response->SerializeAsString() : MessageOf(response.status())};
}

class Ranks final : public MpiRanks {
 public:
  Ranks() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    // Ranks that are bound to the same cores share them.
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    int neighbours = 1;
    MPI_Comm_size(machine, &neighbours);
    cpu_set_t own{};
    sched_getaffinity(0, sizeof own, &own);
    std::vector<cpu_set_t> all(neighbours);
    MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, machine);
    MPI_Comm_free(&machine);
    const auto sharing =
        std::ranges::count_if(all, [&](const cpu_set_t& other) { return CPU_EQUAL(&own, &other); });
    cores_ = std::max(1, CPU_COUNT(&own) / static_cast<int>(sharing));
  }

  ~Ranks() override {
    if (is_first()) Dismiss();
    mailbox_.Flush();
    MPI_Finalize();
  }

  bool is_first() const override { return rank_ == 0; }
  int cores() const override { return cores_; }

  void Follow(const StopFlag& interrupted) override {
    RelayedLink link(mailbox_);
    StopFlag dismissed;
    // The pool's threads wait for replies, so it must end on another thread than the one that
    // polls.
    std::future<void> work;
    const auto run = [&](int threads) {
      const Pool pool(link, threads);
      while (!dismissed.raised() && !interrupted.raised()) absl::SleepFor(absl::Milliseconds(20));
    };
    while (!dismissed.raised() ||
           (work.valid() && work.wait_for(std::chrono::seconds(0)) != std::future_status::ready)) {
      std::optional<Message> message = mailbox_.Poll();
      if (!message) continue;
      if (message->tag == kStart) {
        work = std::async(std::launch::async, run,
                          message->number > 0 ? static_cast<int>(message->number) : cores_);
      }
      if (message->tag == kDismiss) dismissed.Raise();
      if (message->tag == kReply) link.Deliver(*std::move(message));
    }
    mailbox_.Post({0, kDone});
  }

  void Employ(Link& link, int threads) override {
    for (int rank = 1; rank < size_; ++rank) {
      mailbox_.Post({rank, kStart, static_cast<uint64_t>(threads)});
    }
    relay_ = std::thread(&Ranks::Relay, this, &link);
  }

  void Dismiss() override {
    if (std::exchange(dismissed_, true)) return;
    for (int rank = 1; rank < size_; ++rank) mailbox_.Post({rank, kDismiss});
    relay_.joinable() ? relay_.join() : Relay(nullptr);
  }

 private:
  void Relay(Link* link) {
    CallThreads calls;
    for (int done = 1; done < size_;) {
      const std::optional<Message> message = mailbox_.Poll();
      if (!message) continue;
      if (message->tag == kDone) {
        ++done;
        continue;
      }
      calls.Post([this, link, call = *message] {
        if (call.tag == kJoin) mailbox_.Post(PassOn(call, *link, &Link::Join));
        if (call.tag == kExchange) mailbox_.Post(PassOn(call, *link, &Link::Exchange));
        if (call.tag == kHeartbeat) mailbox_.Post(PassOn(call, *link, &Link::Heartbeat));
      });
    }
  }

  int rank_ = 0;
  int size_ = 1;
  int cores_ = 1;
  bool dismissed_ = false;
  Mailbox mailbox_;
  std::thread relay_;
};

}  // namespace

absl::StatusOr<std::unique_ptr<MpiRanks>> MpiRanks::Join() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
  if (provided >= MPI_THREAD_SERIALIZED) return std::make_unique<Ranks>();
  MPI_Finalize();
  return absl::FailedPreconditionError("this MPI library was built without threads");
}

}  // namespace qclift
