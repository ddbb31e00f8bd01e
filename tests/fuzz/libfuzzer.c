/* libFuzzer's entry points, for the target that TOWLINE_FUZZ names. */
#include "tests/fuzz/targets.h"

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t size);

static const FuzzTarget *target = fuzz_targets;

int LLVMFuzzerInitialize(int *argc, char ***argv) /* NOLINT(readability-non-const-parameter) */
{
    while (target->name != NULL && g_strcmp0(target->name, g_getenv("TOWLINE_FUZZ")) != 0)
        target++;
    if (target->name == NULL)
        g_error("TOWLINE_FUZZ must name a folder of tests/fuzz/seeds");
    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
    return 0;
}

int LLVMFuzzerTestOneInput(const guint8 *bytes, size_t size)
{
    target->run(bytes, size);
    return 0;
}
