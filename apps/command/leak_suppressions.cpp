// LeakSanitizer calls these, in a build that has it. Fontconfig and GLib keep tables until the process ends,
// and a report of those would change the exit status of every plot and every M4A.

extern "C" const char* __lsan_default_suppressions() {
  return "leak:libfontconfig\nleak:libglib-2.0\n";
}

extern "C" const char* __lsan_default_options() {
  return "print_suppressions=0";
}
