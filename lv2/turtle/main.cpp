// Prints one of the bundles' Turtle files.
#include <cstdio>
#include <exception>

#include "lv2/turtle/turtle.h"

namespace {

std::string file_text(std::string_view name) {
  namespace turtle = pitchwell::lv2::turtle;
  if (name == "manifest") return turtle::plugin_manifest();
  if (name == "pitchwell") return turtle::plugins();
  if (name == "presets") return turtle::presets();
  if (name == "ui") return turtle::ui_manifest();
  return {};
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const std::string text = file_text(argc == 2 ? argv[1] : "");
    if (!text.empty()) return std::fputs(text.c_str(), stdout) < 0 || std::fflush(stdout) != 0 ? 1 : 0;
    std::fputs("usage: write-turtle manifest|pitchwell|presets|ui\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "write-turtle: %s\n", error.what());
  }
  return 1;
}
