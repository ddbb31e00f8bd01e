/* Precompiled for core. clang-tidy does without, and so finds an include that a file lacks. */
#ifndef __clang_analyzer__
#include <gio/gio.h>
#include <math.h>
#endif
