/* The list of missions, and a library that is in trouble. */
#include <sqlite3.h>
#include <unistd.h>

#include "core/formats/export.h"
#include "core/formats/file.h"
#include "tests/support/fields.h"
#include "tests/support/files.h"
#include "tests/ui/driver.h"

/* As another program would. Close the result. */
static sqlite3 *meddle(const char *sql)
{
    sqlite3 *other = NULL;

    g_assert_cmpint(sqlite3_open(ui_library(), &other), ==, SQLITE_OK);
    g_assert_cmpint(sqlite3_exec(other, sql, NULL, NULL, NULL), ==, SQLITE_OK);
    return other;
}

/* NULL where the library has none. */
static TlMission *stored_mission(void)
{
    g_autoptr(TlLibrary) library = tl_library_open(ui_library(), NULL);
    g_autoptr(GPtrArray) entries = tl_library_list(library, TL_SHELF_MISSIONS, NULL, NULL);

    return entries->len > 0
               ? tl_library_load_mission(library, ((TlLibraryEntry *)entries->pdata[0])->id, NULL)
               : NULL;
}

static void use_menu(const char *item)
{
    ui_click(ui_named("Rename, Duplicate or Delete"));
    ui_click(ui_text(item));
}

static void test_missions(void)
{
    g_autofree char *log = g_strconcat(ui_library(), "-wal", NULL);

    ui_start(ui_library(), NULL);
    ui_click(ui_text("Try the Example"));
    g_assert_nonnull(ui_plan());
    ui_press("ctrl+d F2");
    ui_type("<b>Moor</b> 100%s");
    ui_press("Return ctrl+f");
    ui_type("heath");
    WAIT_UNTIL(gtk_widget_get_ancestor(ui_text("<b>Moor</b> 100%s"), GTK_TYPE_LIST_VIEW) == NULL);

    use_menu("Delete");
    g_assert_cmpuint(ui_count_missions(), ==, 1);
    g_assert_cmpstr(ui_mission()->name, ==, "<b>Moor</b> 100%s");
    ui_press("ctrl+z");
    g_assert_cmpuint(ui_count_missions(), ==, 2);
    g_assert_cmpstr(ui_mission()->name, ==, "Example heath");
    ui_quit();
    g_assert_false(g_file_test(log, G_FILE_TEST_EXISTS));
}

static void test_switching_while_typing(void)
{
    ui_start_with(test_mission_box(30, 30));

    g_autofree char *id = g_strdup(ui_mission()->id);
    ui_click(ui_text("Survey"));
    ui_fill(ui_named("clearance"), "0.7");
    ui_press("ctrl+n");
    g_assert_cmpfloat(ui_mission()->survey.clearance, ==, 0.5);
    g_assert_true(tl_document_open(ui_document(), id, NULL));
    g_assert_cmpfloat(ui_mission()->survey.clearance, ==, 0.7);

    ui_click(ui_text("Site"));
    ui_click(ui_text("Type Corners"));
    ui_click_at((TlPoint){30, 300});
    g_assert_nonnull(ui_plan());
    ui_quit();
}

static void assert_refused(const char *heading)
{
    g_autofree char *before = tl_file_sha256(ui_library(), NULL, NULL);

    ui_start(ui_library(), NULL);
    ui_text(heading);

    g_autofree char *after = tl_file_sha256(ui_library(), NULL, NULL);
    g_assert_cmpstr(before, ==, after);
}

static void test_refused(void)
{
    ui_start_with(test_mission_box(30, 30));
    ui_quit();

    sqlite3 *other = meddle("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE");
    ui_start(ui_library(), NULL);
    ui_text("The Library Is Locked");
    sqlite3_close(other);
    ui_click(ui_text("Try Again"));
    ui_text("Plan Ready");
    ui_quit();

    sqlite3_close(meddle("PRAGMA user_version = 999"));
    assert_refused("The Library Is Too New");
    ui_quit();

    sqlite3_close(meddle("PRAGMA user_version = 1"));
    g_assert_cmpint(truncate(ui_library(), 6000), ==, 0);
    assert_refused("The Library Is Damaged");
    ui_quit();
}

static void test_locked_while_editing(void)
{
    ui_start_with(test_mission_box(30, 30));

    sqlite3 *other = meddle("BEGIN IMMEDIATE");
    ui_press("F2");
    ui_type("Renamed");
    ui_press("Return");
    ui_text("not stored yet");
    ui_press("ctrl+q");
    ui_click(ui_text("Keep Open"));
    sqlite3_close(other);
    WAIT_UNTIL(tl_document_get_store_error(ui_document()) == NULL);
    ui_quit();

    g_autoptr(TlMission) stored = stored_mission();
    g_assert_cmpstr(stored->name, ==, "Renamed");
}

static guint count_stored_shapes(void)
{
    g_autoptr(TlMission) mission = stored_mission();

    return mission != NULL ? mission->site->shapes->len : G_MAXUINT;
}

/* The program itself, in a process of its own. */
static void test_killed(void)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(0);
    g_autoptr(TlSite) site = tl_site_new();

    test_site_add_box(site, TL_ROLE_FIELD, 0, 0, 30, 30);
    g_assert_true(tl_site_write(site, test_path("square.geojson"), NULL, NULL, NULL));
    g_assert_cmpuint(count_stored_shapes(), ==, G_MAXUINT);
    g_subprocess_launcher_set_child_setup(launcher, screen_end_with_parent, NULL, NULL);

    g_autoptr(GSubprocess) program =
        g_subprocess_launcher_spawn(launcher, NULL, g_getenv("TOWLINE_WINDOW"), "--library",
                                    ui_library(), test_path("square.geojson"), NULL);
    WAIT_UNTIL(screen_focus("square"));
    g_usleep(G_USEC_PER_SEC);
    screen_do(
        "key o sleep 0.3 mousemove 560 330 sleep 0.1 click 1 sleep 0.1 mousemove 660 330 sleep 0.1 "
        "click 1 sleep 0.1 mousemove 610 420 sleep 0.1 click 1 sleep 0.1 key Return");
    WAIT_UNTIL(count_stored_shapes() == 2);

    g_autoptr(TlMission) finished = stored_mission();
    screen_do("mousedown 1 sleep 0.1 mousemove 620 450 sleep 0.1 mousemove 630 480 sleep 0.3");
    g_subprocess_force_exit(program);
    g_assert_true(g_subprocess_wait(program, NULL, NULL));
    screen_do("mouseup 1");

    ui_start(ui_library(), NULL);
    g_assert_true(tl_mission_same_task(ui_mission(), finished));
    g_assert_true(tl_site_shape(ui_mission()->site, 1)->role == TL_ROLE_OBSTACLE);
    ui_quit();
}

int main(int argc, char **argv)
{
    ui_test_init(&argc, &argv);
    g_test_add_func("/library/missions", test_missions);
    g_test_add_func("/library/switching-while-typing", test_switching_while_typing);
    g_test_add_func("/library/refused", test_refused);
    g_test_add_func("/library/locked-while-editing", test_locked_while_editing);
    g_test_add_func("/library/killed", test_killed);
    return g_test_run();
}
