// LeakSanitizer calls these, in a build that has it. Fontconfig and GLib keep tables until the process ends,
// and a report of those would change the exit status of every plot and every M4A. libvorbis loses a table of
// its own when it encodes 5.1.

extern "C" const char* __lsan_default_suppressions() {
  return "leak:libfontconfig\nleak:libglib-2.0\nleak:vorbis_encode_setup_init\n";
}

extern "C" const char* __lsan_default_options() {
  return "print_suppressions=0";
}
