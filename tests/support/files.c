#include "tests/support/files.h"

#include <glib/gstdio.h>
#include <string.h>

#include "core/base/error.h"
#include "tests/support/sites.h"

const char *test_path(const char *name)
{
    char *path = g_build_filename(g_get_user_cache_dir(), "files", name, NULL);
    g_autofree char *folder = g_path_get_dirname(path);

    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_test_queue_free(path);
    return path;
}

const char *test_file_bytes(const char *name, gconstpointer bytes, gsize size)
{
    const char *path = test_path(name);

    /* Replacing a file would wait for the disk. */
    g_unlink(path);
    g_assert_true(g_file_set_contents(path, bytes, (gssize)size, NULL));
    return path;
}

const char *test_file(const char *name, const char *text)
{
    return test_file_bytes(name, text, strlen(text));
}

char *test_file_text(const char *path)
{
    char *text = NULL;

    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

void test_file_edit(const char *path, const char *old, const char *replacement)
{
    g_autofree char *before = test_file_text(path);
    g_autoptr(GString) text = g_string_new(before);

    g_assert_cmpuint(g_string_replace(text, old, replacement, 1), ==, 1);
    g_assert_true(g_file_set_contents(path, text->str, -1, NULL));
}

char *test_run(const char *program, ...)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autoptr(GError) error = NULL;
    char *output = NULL;
    int status = 0;
    va_list arguments;

    va_start(arguments, program);
    for (const char *word = program; word != NULL; word = va_arg(arguments, const char *))
        g_strv_builder_add(builder, word);
    va_end(arguments);

    g_auto(GStrv) words = g_strv_builder_end(builder);
    if (g_spawn_sync(NULL, words, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL,
                     NULL, &output, NULL, &status, &error))
        g_spawn_check_wait_status(status, &error);
    g_assert_no_error(error);
    return output;
}

void test_assert_contains(const char *text, const char *part)
{
    if (strstr(text, part) == NULL)
        g_error("“%s” is not in “%s”", part, text);
}

void test_assert_failure(GError **error, int code, const char *part)
{
    if (*error == NULL)
        g_error("No error, where one should say “%s”", part);
    test_assert_contains((*error)->message, part);
    g_assert_error(*error, TL_ERROR, code);
    g_clear_error(error);
}

void test_assert_warned(const GPtrArray *warnings, const char *part)
{
    g_autoptr(GString) all = g_string_new(NULL);

    for (guint i = 0; i < warnings->len; i++)
        g_string_append_printf(all, "%s\n", (const char *)warnings->pdata[i]);
    test_assert_contains(all->str, part);
}

static void add_leg(TlPlan *plan, TlPose *pose, TlLegKind kind, double length, double curvature)
{
    tl_path_extend(plan->path, pose, length, curvature);
    tl_path_segment(plan->path, plan->path->len - 1)->kind = kind;
    tl_path_segment(plan->path, plan->path->len - 1)->leg = plan->path->len - 1;
}

TlPlan *test_plan_new(guint passes)
{
    g_autoptr(TlMission) mission = tl_mission_new("North <field> & \"co\"");
    TlPose pose = {{4, 10}, G_PI / 2};
    TlGap gap = {tl_polygon_new(), 2, TL_GAP_CUT_OFF};

    test_site_add_box(mission->site, TL_ROLE_FIELD, 0, 0, 40, 60);
    test_site_add_box(mission->site, TL_ROLE_OBSTACLE, 30, 52, 4, 4);

    TlPlan *plan = tl_plan_new(mission, test_frame());
    for (guint i = 0; i < passes; i++) {
        if (i > 0)
            add_leg(plan, &pose, TL_LEG_TURN, 4 * G_PI, i % 2 == 1 ? -0.25 : 0.25);
        add_leg(plan, &pose, TL_LEG_PASS, 30, 0);
    }
    tl_polygon_add_ring(gap.polygon, (TlPoint[]){{36, 56}, {38, 56}, {38, 58}}, 3);
    g_array_append_val(plan->gaps, gap);
    g_array_append_vals(plan->speeds, &(TlSpeedStep){0, mission->survey.speed}, 1);
    plan->passes = passes;
    plan->length = tl_path_length(plan->path);
    plan->duration = plan->length / mission->survey.speed;
    plan->target_area = 2375;
    plan->coverage_percent = 100 * plan->length / plan->target_area;
    return plan;
}
