// What jobs and pages call a code's file.
#pragma once

#include <string>

namespace qclift {

// "wimax" for codes/wimax.alist.
std::string NameOfFile(const std::string& path);
// "wimax.alist", for a job's title.
std::string TitleOfFile(const std::string& path);

}  // namespace qclift
