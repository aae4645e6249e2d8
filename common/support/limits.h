// The size limits that several parts share. docs/commands.md lists them for users.
#pragma once

#include <cstdint>

namespace qclift {

// Problems.
inline constexpr int kMinRows = 2;
inline constexpr int kMaxRows = 6;
inline constexpr int kMinColumns = 2;
inline constexpr int kMaxColumns = 256;
inline constexpr int kMaxProtographRows = 1024;
inline constexpr int kMaxProtographColumns = 2048;
inline constexpr int kMaxProtographEdges = 1 << 16;
inline constexpr int kMaxColumnDegree = 64;
inline constexpr int kMaxBlockEdges = 16;
inline constexpr int kMaxPrelift = 64;
// The length up to which a protograph's lifts are searched for a target or an objective; and up to
// which bitsets do that, and the prover.
inline constexpr int kMaxLengthWithSets = 1 << 18;
inline constexpr int kMaxBitWalkLength = 32768;
inline constexpr int kMinGirth = 6;
inline constexpr int kMaxGirth = 12;
inline constexpr int kMaxDistance = 120;
// The ceiling: a search with no --lift ends here.
inline constexpr int kMaxLift = 16384;

// Structures. An ID names each node by one letter.
inline constexpr int kMaxStructureSize = 26;
// Naming a structure tries every order of a node's neighbours.
inline constexpr int kMaxStructureDegree = 8;
// One catalogue: its structures, and the graphs examined on the way to them.
inline constexpr int kMaxCatalogueStructures = 20'000;
inline constexpr int kMaxCatalogueGraphs = 300'000;

// The prover keeps a few tables with one entry for each of the N^(rows - 1) possible columns.
inline constexpr int64_t kMaxProverPoints = int64_t{1} << 21;
inline constexpr int kMaxProverLift = 2048;
inline constexpr int kMaxProverColumns = 64;

// The matrices that --all may meet at one N. It meets about one of each class.
inline constexpr int kMaxEnumerated = 500'000;

// Codes in files. The longest of 5G NR has 26,112 bits and that of DVB-S2 64,800.
inline constexpr int64_t kMaxFileBytes = int64_t{1} << 28;
inline constexpr int64_t kMaxCodeLength = int64_t{1} << 22;  // And as many checks.
inline constexpr int64_t kMaxCodeEdges = int64_t{1} << 25;
// The entries of a table that is written out in full.
inline constexpr int64_t kMaxTableCells = int64_t{1} << 26;

// Analysis.
inline constexpr int kMaxCycleLength = 32;
inline constexpr int kMaxLetsDegree = 1000;  // Of a variable, in a code whose LETSs are looked for.
inline constexpr int kMaxKeptOrbits = 10'000'000;
inline constexpr int64_t kMaxDenseBits = int64_t{1} << 33;  // What sparse elimination leaves.
inline constexpr int kMaxDistanceLength = 32768;

// A coordinator.
inline constexpr int kMaxRunningJobs = 500;
inline constexpr int kMaxPriority = 100;
inline constexpr int kMaxTargetParts = 2000;  // Ranges, classes and structures, as written.
inline constexpr int kMaxMessageBytes = 32 << 20;
inline constexpr int kMaxWorkerName = 300;

// The threads of one process.
inline constexpr int kMaxThreads = 4096;

// Of the words by which lists show a job, in bytes.
inline constexpr int kLongestJobLabel = 300;

}  // namespace qclift
