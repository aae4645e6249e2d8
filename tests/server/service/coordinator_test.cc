#include "server/service/coordinator.h"

#include <gtest/gtest.h>

#include "common/problem/plans.h"
#include "proto/wire/convert.h"
#include "proto/wire/release.h"
#include "tests/support/oracles.h"
#include "tests/support/scratch.h"
#include "worker/runtime/unit_runner.h"

namespace qclift {
namespace {

// The test plays the worker.
class CoordinatorTest : public testing::Test {
 protected:
  void SetUp() override { Reopen(); }

  void Reopen() {
    coordinator_.reset();
    coordinator_ = Coordinator::Open(scratch_.path(), {}).value();
    v1::JoinRequest request;
    request.set_release(std::string(ThisRelease()));
    request.set_threads(1);
    request.set_engine_version(kEngineVersion);
    request.set_engine_signature(kEngineSignature);
    worker_ = coordinator_->Join(request).value().worker();
  }

  uint64_t Submit(const Problem& problem, int lift) {
    v1::JobSpec spec;
    *spec.mutable_problem() = ToWire(problem);
    spec.set_least_lift(lift);
    spec.set_most_lift(lift);
    spec.set_method(v1::METHOD_EXHAUSTIVE);
    return coordinator_->Submit(spec).value().id();
  }

  v1::Lease Take() {
    v1::ExchangeRequest request;
    request.set_worker(worker_);
    request.set_wants_unit(true);
    return coordinator_->Exchange(request).value().lease();
  }

  // Returns the rejection.
  std::string Send(const v1::Report& report) {
    v1::ExchangeRequest request;
    request.set_worker(worker_);
    *request.mutable_report() = report;
    return coordinator_->Exchange(request).value().rejection();
  }

  v1::Report RunOneNode() {
    v1::Lease lease = Take();
    lease.mutable_unit()->mutable_exhaustive()->set_seconds(0);
    return runner_.Run(lease);
  }

  v1::Result Finish(uint64_t job) {
    for (;;) {
      const v1::JobUpdate update = coordinator_->Await(job, 0).value();
      if (update.has_result()) return update.result();
      EXPECT_EQ(Send(runner_.Run(Take())), "");
    }
  }

  Scratch scratch_;
  std::unique_ptr<Coordinator> coordinator_;
  uint64_t worker_ = 0;
  UnitRunner runner_{StopFlag::Never()};
};

TEST_F(CoordinatorTest, RejectsAMatrixThatTheCheckerFails) {
  const uint64_t job = Submit(ProblemOf(3, 5, 8, {{5, 3}}), 31);
  const ExponentMatrix tanner =
      ExponentsOf(PublishedCode("tanner_3x5_31")).value_or(ExponentMatrix{});
  for (const ExponentMatrix& bad :
       {tanner, tanner.Corner(3, 2), ExponentMatrix::Filled(31, 3, 5, 0),
        ExponentMatrix::Filled(31, 3, 5, -1), ExponentMatrix{31, 3, 5, {}}}) {
    v1::Report report;
    report.set_lease(Take().id());
    *report.add_matrices() = ToWire(bad);
    *report.mutable_exhaustive()->mutable_tally() = ToWire(Tally{1, 0, 1});
    EXPECT_NE(Send(report), "");
  }
  EXPECT_EQ(coordinator_->Cancel(job).value().result().status(), v1::STATUS_UNKNOWN);
}

TEST_F(CoordinatorTest, ACancelLeavesTheLiftOpenAndALaterJobResumes) {
  const Problem problem = ProblemOf(3, 6, 8);
  const uint64_t job = Submit(problem, 17);
  for (int unit = 0; unit < 5; ++unit) {
    const v1::Report report = RunOneNode();
    EXPECT_EQ(Send(report), "");
    EXPECT_NE(Send(report), "");
  }
  const v1::Result cancelled = coordinator_->Cancel(job).value().result();
  EXPECT_EQ(cancelled.status(), v1::STATUS_UNKNOWN);
  EXPECT_EQ(cancelled.lifts(0).nodes(), 5);

  Reopen();
  const uint64_t again = Submit(problem, 17);
  const v1::Lease lease = Take();
  EXPECT_GT(lease.unit().exhaustive().from().children_size(), 0);
  EXPECT_EQ(Send(runner_.Run(lease)), "");
  const v1::Result resumed = Finish(again);
  EXPECT_EQ(resumed.status(), v1::STATUS_IMPOSSIBLE);

  v1::Lease whole = lease;
  whole.mutable_unit()->mutable_exhaustive()->clear_from();
  whole.mutable_unit()->mutable_exhaustive()->set_seconds(1000);
  EXPECT_EQ(resumed.lifts(0).digest(), runner_.Run(whole).exhaustive().tally().digest());
}

TEST_F(CoordinatorTest, AnOpenLedgerOfAnotherEngineStartsAgain) {
  const Problem problem = ProblemOf(3, 6, 8);
  Submit(problem, 17);
  for (int unit = 0; unit < 3; ++unit) EXPECT_EQ(Send(RunOneNode()), "");
  coordinator_.reset();
  {
    Store store = Store::OpenToWrite(scratch_.path()).value();
    LiftChange change{{IdentityOf(problem).value().Key(), 17}};
    change.record = store.Lifts(change.cell.problem).value().at(17);
    change.record.set_tree(change.record.tree() + 1);
    ASSERT_TRUE(store.Apply({change}).ok());
  }
  Reopen();
  Submit(problem, 17);
  EXPECT_EQ(Take().unit().exhaustive().from().children_size(), 0);
}

TEST_F(CoordinatorTest, AWorkerWithAnotherTreeClosesNothing) {
  Submit(ProblemOf(3, 5, 8, {{8, 3}}), 17);
  v1::Lease lease = Take();
  lease.mutable_unit()->mutable_problem()->mutable_target()->mutable_ranges(0)->set_a(10);
  EXPECT_TRUE(runner_.Run(lease).has_failure());
}

TEST_F(CoordinatorTest, OneResultSettlesRelatedJobs) {
  const uint64_t weak = Submit(ProblemOf(3, 5, 8), 12);
  v1::Lease lease = Take();
  const uint64_t strong = Submit(ProblemOf(3, 5, 8, {{8, 3}}), 12);
  lease.mutable_unit()->mutable_exhaustive()->set_seconds(1000);
  EXPECT_EQ(Send(runner_.Run(lease)), "");
  EXPECT_EQ(Finish(weak).lifts(0).evidence(), v1::EVIDENCE_EXHAUSTIVE);
  EXPECT_EQ(Finish(strong).lifts(0).evidence(), v1::EVIDENCE_IMPLIED);
}

TEST_F(CoordinatorTest, AnImportEndsNoLease) {
  const uint64_t job = Submit(ProblemOf(3, 6, 8), 17);
  const uint64_t solved_by_import = Submit(ProblemOf(3, 4, 8), 31);
  const v1::Lease lease = Take();
  v1::ImportRequest request;
  v1::Cell& cell = *request.add_cells();
  *cell.mutable_problem() = ToWire(ProblemOf(3, 5, 8));
  cell.set_lift(31);
  *cell.mutable_record()->mutable_matrix() = ToWire(*ExponentsOf(PublishedCode("tanner_3x5_31")));
  EXPECT_EQ(coordinator_->Import(request).value().matrices(), 1);
  EXPECT_EQ(Send(runner_.Run(lease)), "");
  EXPECT_EQ(Finish(solved_by_import).lifts(0).evidence(), v1::EVIDENCE_IMPLIED);
  EXPECT_EQ(Finish(job).status(), v1::STATUS_IMPOSSIBLE);
}

TEST_F(CoordinatorTest, AMatrixImpliedByAnotherTargetMustPassTheChecker) {
  coordinator_.reset();
  const Identity stronger = IdentityOf(ProblemOf(3, 5, 8, {{8, 3}})).value();
  LiftChange change{{stronger.Key(), 31}};
  *change.record.mutable_matrix() = ToWire(ExponentMatrix::Filled(31, 3, 5, 0));
  ASSERT_TRUE(Store::OpenToWrite(scratch_.path()).value().Apply({stronger, change}).ok());
  Reopen();
  EXPECT_EQ(Finish(Submit(ProblemOf(3, 4, 8, {{5, 3}}), 31)).lifts(0).evidence(),
            v1::EVIDENCE_MATRIX);
}

TEST_F(CoordinatorTest, AWorkerRunsNoUnitThatItDoesNotKnow) {
  Submit(ProblemOf(3, 5, 8), 12);
  const v1::Lease lease = Take();
  v1::Lease newer = lease;
  v1::Problem& problem = *newer.mutable_unit()->mutable_problem();
  v1::Problem::GetReflection()->MutableUnknownFields(&problem)->AddVarint(99, 1);
  EXPECT_NE(runner_.Run(newer).failure().find("field 99 of Problem"), std::string::npos);

  v1::Report report = runner_.Run(lease);
  v1::Report::GetReflection()->MutableUnknownFields(&report)->AddVarint(99, 1);
  EXPECT_EQ(Send(report), "");
}

TEST_F(CoordinatorTest, RefusesAWorkerOfAnotherReleaseOrEngine) {
  v1::JoinRequest request;
  request.set_threads(1);
  request.set_engine_version(kEngineVersion);
  request.set_release("0.0.1");
  request.set_engine_signature(kEngineSignature);
  EXPECT_TRUE(absl::IsFailedPrecondition(coordinator_->Join(request).status()));
  request.set_release(std::string(ThisRelease()));
  request.set_engine_signature(kEngineSignature + 1);
  EXPECT_TRUE(absl::IsFailedPrecondition(coordinator_->Join(request).status()));
}

TEST_F(CoordinatorTest, RefusesAStoreOfALaterVersion) {
  coordinator_.reset();
  ASSERT_TRUE(Database::OpenToWrite(scratch_.path()).value()->Apply({{"meta/version", "99"}}).ok());
  EXPECT_NE(MessageOf(Coordinator::Open(scratch_.path(), {}).status()).find("version 99"),
            std::string::npos);
  EXPECT_EQ(Database::OpenToRead(scratch_.path()).value()->Get("meta/version").value(), "99");
}

}  // namespace
}  // namespace qclift
