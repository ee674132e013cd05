// Preloaded into other programs, and initialised before any of their libraries, which starts
// AddressSanitizer. Started later, from within a library that holds the locale's lock, it would hang.
int sanitizer_starter[2];
