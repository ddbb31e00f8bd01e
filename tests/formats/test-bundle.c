#include <string.h>

#include "core/formats/archive.h"
#include "tests/formats/reading.h"

/* Of "abc", from FIPS 180. */
#define ABC_SHA256 "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad"

static const char *write_bundle(TlPlan *plan)
{
    g_autoptr(TlBundle) bundle = tl_bundle_new(plan->mission);

    g_ptr_array_add(bundle->plans, tl_plan_ref(plan));
    tl_bundle_attach(bundle, TL_ATTACHMENT_MAP, test_file("map.mbtiles", "stored as it is"));
    tl_bundle_attach(bundle, TL_ATTACHMENT_RUN, test_file("run.csv", "abc"));
    g_assert_true(tl_bundle_write(bundle, test_path("a.towline"), NULL, NULL));
    return test_path("a.towline");
}

static void test_there_and_back(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(3);

    plan->mission->rig.tongue = 2.0 / 3;

    g_autoptr(TlImport) import = tl_import_read(write_bundle(plan), NULL, NULL, NULL, NULL);
    const TlBundle *back = import->bundle;
    const TlAttachment *run = back->attachments->pdata[1];
    g_autofree char *readings = test_file_text(run->path);

    g_assert_cmpstr(back->mission->id, ==, plan->mission->id);
    g_assert_cmpstr(back->mission->name, ==, plan->mission->name);
    g_assert_true(tl_mission_same_task(back->mission, plan->mission));
    g_assert_cmpmem(import->plan->path->data, import->plan->path->len * sizeof(TlSegment),
                    plan->path->data, plan->path->len * sizeof(TlSegment));
    g_assert_cmpuint(tl_bundle_count(back, TL_ATTACHMENT_MAP), ==, 1);
    g_assert_cmpstr(readings, ==, "abc");
    g_assert_cmpstr(run->sha256, ==, ABC_SHA256);
}

static void test_damage(void)
{
    g_autoptr(TlPlan) plan = test_plan_new(1);
    g_autofree char *bytes = NULL;
    gsize size = 0;

    g_assert_true(g_file_get_contents(write_bundle(plan), &bytes, &size, NULL));
    assert_refused(test_file_bytes("short.towline", bytes, size / 2), PLAIN, TL_ERROR_FORMAT,
                   "cut short");
    *(char *)memmem(bytes, size, "stored as it is", 15) = 'S';
    assert_refused(test_file_bytes("changed.towline", bytes, size), PLAIN, TL_ERROR_FORMAT,
                   "damaged");
}

static void test_newer(void)
{
    const char *const names[] = {TL_BUNDLE_MANIFEST, NULL};
    const char *const paths[] = {test_file("manifest", "{\"version\":2,\"parts\":[]}"), NULL};

    g_assert_true(tl_archive_write(test_path("a.towline"), names, paths, NULL, NULL));
    assert_refused(test_path("a.towline"), PLAIN, TL_ERROR_TOO_NEW, "newer version");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    g_test_add_func("/bundle/there-and-back", test_there_and_back);
    g_test_add_func("/bundle/damage", test_damage);
    g_test_add_func("/bundle/newer", test_newer);
    return g_test_run();
}
