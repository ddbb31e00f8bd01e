/* For the programs that have no window. */
#pragma once

enum {
    TL_EXIT_OK = 0,
    TL_EXIT_FAILED = 1, /* bad input, or a failure */
    TL_EXIT_USAGE = 2,
};

/* The locale and the translations. */
void tl_console_set_up(void);

/* A new copy of text from elsewhere: one line, with nothing that would steer a terminal. */
char *tl_text_printable(const char *text);
