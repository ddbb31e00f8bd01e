#include "tests/fuzz/targets.h"

#include "core/formats/file.h"
#include "core/formats/readings/readings-read.h"

const FuzzTarget fuzz_targets[] = {
    {"mavlink", fuzz_mavlink}, {"native", fuzz_native}, {"nmea", fuzz_nmea},
    {"ntrip", fuzz_ntrip},     {"table", fuzz_table},   {NULL},
};

guint fuzz_accepted;

void fuzz_with_file(const char *name, const guint8 *bytes, gsize size,
                    void (*use)(const char *path))
{
    g_autoptr(TlScratch) scratch = tl_scratch_new(NULL);
    g_autofree char *path = tl_scratch_path(scratch, name);

    g_assert_true(g_file_set_contents_full(path, size > 0 ? (const char *)bytes : "", (gssize)size,
                                           G_FILE_SET_CONTENTS_NONE, 0600, NULL));
    use(path);
}

void fuzz_read_survey(const char *path)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    TlRig rig = tl_rig_default();
    g_autoptr(TlReadings) readings =
        tl_readings_read(path, &(TlReadOptions){.usual_rig = &rig}, warnings, NULL, &error);

    g_assert_true((readings == NULL) == (error != NULL));
    for (guint i = 0; i < warnings->len; i++)
        g_assert_true(g_utf8_validate(warnings->pdata[i], -1, NULL));
    if (readings == NULL) {
        g_assert_true(g_utf8_validate(error->message, -1, NULL));
        return;
    }
    fuzz_accepted++;
    for (guint i = 0; readings->channels[i] != NULL; i++)
        g_assert_true(g_utf8_validate(readings->channels[i], -1, NULL));
    for (guint i = 0; i < readings->count; i++) {
        g_assert_true(isnan(readings->at[i].lon) || tl_lonlat_is_valid(readings->at[i]));
        g_assert_true(readings->time == NULL || !isinf(readings->time[i]));
    }
}
