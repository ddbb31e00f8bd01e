/* What the commands share: their flags, their messages and their results. */
#pragma once

#include "core/base/console.h"
#include "core/formats/export.h"
#include "core/formats/import.h"

/* One run of a command. */
typedef struct {
    const char *command;
    GOptionContext *context; /* has --json and --version; a command adds its own flags */
    char **arguments;
    gboolean json;
    gboolean version;
    gboolean help;

    gboolean takes_several;
    char **inputs; /* the files named, after tl_cli_parse() */
    char *input;   /* the first, and unless it `takes_several` the only one */
    char *output;
    TlReadOptions reading;
    TlWriteOptions writing;
    gboolean needs_output;
    GPtrArray *roles;
    TlRig rig; /* of a log; only its lengths */
    gboolean has_tongue, has_hitch_offset;
    GStringChunk *strings; /* keeps what `reading` and `writing` point to */

    GPtrArray *warnings; /* printed when the command ends, however it ends */
    GString *result;
} TlCli;

/* Each returns the exit status. */
int tl_command_convert(TlCli *cli);
int tl_command_info(TlCli *cli);
int tl_command_plan(TlCli *cli);
int tl_command_review(TlCli *cli);
int tl_command_simulate(TlCli *cli);

/* Adds --crs, --axes and the other flags that fill in `reading`. */
void tl_cli_add_reading_flags(TlCli *cli);

/* Adds --rig, --hitch-offset and --tongue, for a .tlog. */
void tl_cli_add_log_flags(TlCli *cli);

/* Adds --to-crs. */
void tl_cli_add_output_crs_flag(TlCli *cli);

/* Adds a flag for a number, whose help ends with `usual` in brackets, or else its value in `owner`.
 */
void tl_cli_add_parameter(GOptionGroup *group, const TlParameter *parameter, GOptionArgFunc take,
                          gconstpointer owner, const char *usual);

/* Adds -o, which must then be given, and the flags that fill in `writing`. */
void tl_cli_add_writing_flags(TlCli *cli);

/* Whether both exist, and are one file under whatever names. */
gboolean tl_cli_same_file(const char *a, const char *b);

/* Parses the flags and the input files. On FALSE it has said why: return TL_EXIT_USAGE. */
gboolean tl_cli_parse(TlCli *cli);

/* Reads the input as its flags say. `import` gets all that the file holds, for the caller to free.
 */
TlSite *tl_cli_read(TlCli *cli, TlImport **import, GError **error);

/* Reads a flag's value. The error is in G_OPTION_ERROR, as a GOptionArgFunc needs. */
gboolean tl_cli_parse_number(const char *flag, const char *text, double *value, GError **error);

/* Sets such an error, saying what the flag takes, and returns FALSE. */
gboolean tl_cli_refuse(const char *flag, const char *text, const char *wanted, GError **error);

/* Prints the message and a pointer to --help. Returns TL_EXIT_USAGE. */
int tl_cli_usage(TlCli *cli, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Prints the error, and the flag that it is about. Returns TL_EXIT_FAILED. */
int tl_cli_fail(TlCli *cli, const GError *error);

/*
 * Add to the result: `key` for --json, or else a line with `label`. A NULL key or label leaves it
 * out of that form. The result is printed if the command returns TL_EXIT_OK.
 */
void tl_cli_put_number(TlCli *cli, const char *key, const char *label, double value, int decimals,
                       const char *unit);
void tl_cli_put_text(TlCli *cli, const char *key, const char *label, const char *text);

/* Rounded down, so that 100 means all of it. NaN for not known. */
void tl_cli_put_coverage(TlCli *cli, double percent);

/* For main(). `arguments` starts with the command's name. */
int tl_cli_run(int (*command)(TlCli *cli), const char *synopsis, const char *summary,
               char **arguments);
void tl_cli_print_version(void);
