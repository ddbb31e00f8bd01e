/* Tables of text, as a survey and as a list of corners. */
#include "tests/fuzz/targets.h"

#include "core/formats/reader.h"
#include "core/formats/readings/readings-read.h"

static void read_both_ways(const char *path)
{
    static const TlReadOptions PLAIN;

    fuzz_read_survey(path);
    if (!tl_path_holds_readings(path, NULL) && tl_path_is_table(path, &PLAIN)) {
        g_autoptr(GError) error = NULL;
        g_autoptr(TlImport) import = tl_import_read(path, NULL, NULL, NULL, &error);

        g_assert_true((import == NULL) == (error != NULL));
    }
}

void fuzz_table(const guint8 *bytes, gsize size)
{
    fuzz_with_file("table.csv", bytes, size, read_both_ways);
}
