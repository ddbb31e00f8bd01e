/* Time, memory, waste and coverage of the planner, on made-up fields and on a folder of sites. */
#include <stdio.h>
#include <sys/resource.h>

#include "core/base/number.h"
#include "core/formats/import.h"
#include "core/plan/planner.h"
#include "tests/support/fields.h"

static struct {
    char *baseline;
    char *only;
    int runs;
    double margin;
} flags = {.runs = 3, .margin = -1};

typedef struct {
    double length, seconds;
} Peer;

typedef struct {
    GHashTable *peers; /* of Peer, by the field's name */
    double ratios;
    guint compared;
    gboolean failed;
} Bench;

/* The least of several runs: anything more is another program's doing. */
static double time_plan(const TlMission *mission, TlEffort effort, TlPlan **plan, GError **error)
{
    double least = INFINITY;

    for (int run = 0; run < flags.runs; run++) {
        gint64 start = g_get_monotonic_time();

        g_clear_pointer(plan, tl_plan_unref);
        *plan = tl_plan_mission(mission, &(TlPlanOptions){effort}, NULL, error);
        if (*plan == NULL)
            break;
        least = fmin(least, (g_get_monotonic_time() - start) / 1e3);
    }
    return least;
}

static void measure(Bench *bench, const char *name, const TlMission *mission)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(TlPlan) plan = NULL;

    if (flags.only != NULL && !g_pattern_match_simple(flags.only, name))
        return;

    double draft = time_plan(mission, TL_EFFORT_DRAFT, &plan, &error);
    double full = plan != NULL ? time_plan(mission, TL_EFFORT_FULL, &plan, &error) : 0;
    if (plan == NULL) {
        printf("%-24s %s\n", name, error->message);
        bench->failed = TRUE;
        return;
    }

    double ideal = plan->target_area / mission->rig.swath;
    const Peer *peer = g_hash_table_lookup(bench->peers, name);
    printf("%-24s %7.2f %6u %9.0f %7.0f %8.3f %7.1f %7.1f", name, plan->target_area / 1e4,
           plan->passes, plan->length, plan->length - ideal, plan->coverage_percent, draft, full);
    if (peer != NULL && !mission->survey.has_margin) {
        double ratio = (plan->length - ideal) / (peer->length - ideal);
        printf(" %10.2f %9.3f", ratio, full / 1e3 / peer->seconds);
        bench->ratios += ratio;
        bench->compared++;
    }
    printf("\n");
    fflush(stdout);
}

static void measure_box(Bench *bench, const char *name, double width, double height, double heading)
{
    g_autoptr(TlMission) mission = test_mission_box(width, height);

    mission->survey.heading_mode = isnan(heading) ? TL_HEADING_AUTO : TL_HEADING_FIXED;
    mission->survey.heading_deg = isnan(heading) ? 0 : heading;
    measure(bench, name, mission);
}

static void measure_blob(Bench *bench, const char *kind, double hectares, double raggedness,
                         guint ponds, gboolean fenced)
{
    g_autoptr(TlMission) mission = tl_mission_new(kind);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree char *name = g_strdup_printf("%s-%gha", kind, hectares);
    double area = hectares * 1e4;

    test_site_add_blob(mission->site, TL_ROLE_FIELD, random, (TlPoint){0, 0}, area, 60, raggedness);
    for (guint i = 0; i < ponds; i++) {
        TlPoint centre =
            tl_point_step((TlPoint){0, 0}, tl_point_unit(TL_TAU * i / ponds), sqrt(area) / 4);
        test_site_add_blob(mission->site, TL_ROLE_OBSTACLE, random, centre, area / 80, 12, 0.4);
    }
    mission->survey.has_margin = fenced;
    measure(bench, name, mission);
}

static void measure_made_up(Bench *bench)
{
    static const double hectares[] = {1, 2, 20, 200};
    g_autoptr(TlMission) orchard = test_mission_box(100, 100);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    measure_box(bench, "square30", 30, 30, 15);
    measure_box(bench, "rect30x80", 30, 80, NAN);
    test_site_add_trees(orchard->site, random, 25, 100);
    measure(bench, "trees-1ha", orchard);
    for (guint i = 0; i < G_N_ELEMENTS(hectares); i++) {
        measure_blob(bench, "compact", hectares[i], 0.15, 0, FALSE);
        measure_blob(bench, "fenced", hectares[i], 0.15, 0, TRUE);
        measure_blob(bench, "bays-and-ponds", hectares[i], 0.8, 3, FALSE);
    }
}

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static gboolean measure_folder(Bench *bench, const char *folder, GError **error)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, error);
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);

    if (dir == NULL)
        return FALSE;
    for (const char *name; (name = g_dir_read_name(dir)) != NULL;)
        g_ptr_array_add(names, g_strdup(name));
    g_ptr_array_sort(names, compare_names);
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *path = g_build_filename(folder, names->pdata[i], NULL);
        g_autoptr(TlMission) mission = tl_mission_new("");
        g_autoptr(GError) unread = NULL;
        TlSite *site = tl_site_read(path, NULL, NULL, &unread);

        if (site == NULL) {
            printf("%s\n", unread->message);
            continue;
        }
        tl_site_free(mission->site);
        mission->site = site;
        mission->survey.has_margin = flags.margin >= 0;
        mission->survey.margin = fmax(flags.margin, 0);
        *strchrnul(names->pdata[i], '.') = '\0';
        measure(bench, names->pdata[i], mission);
    }
    return TRUE;
}

/* Tab-separated, with a header that names the columns field, length_m and seconds. */
static gboolean read_baseline(Bench *bench, GError **error)
{
    g_autofree char *text = NULL;

    if (!g_file_get_contents(flags.baseline, &text, NULL, error))
        return FALSE;

    g_auto(GStrv) lines = g_strsplit_set(text, "\r\n", 0);
    g_auto(GStrv) header = NULL;
    for (char **line = lines; *line != NULL; line++) {
        g_auto(GStrv) cells = g_strsplit(*line, "\t", 0);
        const char *name = NULL;
        Peer peer = {0};

        if (**line == '#' || **line == '\0')
            continue;
        for (guint i = 0; header != NULL && header[i] != NULL && cells[i] != NULL; i++) {
            if (g_str_equal(header[i], "field"))
                name = cells[i];
            else if (g_str_equal(header[i], "length_m"))
                tl_number_parse(cells[i], &peer.length);
            else if (g_str_equal(header[i], "seconds"))
                tl_number_parse(cells[i], &peer.seconds);
        }
        if (header == NULL)
            header = g_steal_pointer(&cells);
        else if (name != NULL)
            g_hash_table_insert(bench->peers, g_strdup(name), g_memdup2(&peer, sizeof peer));
    }
    return TRUE;
}

static gboolean run(Bench *bench, char **folders, GError **error)
{
    struct rusage usage;

    if (flags.baseline != NULL && !read_baseline(bench, error))
        return FALSE;
    printf("%-24s %7s %6s %9s %7s %8s %7s %7s%s\n", "field", "ha", "passes", "length m", "waste m",
           "covered%", "draft ms", "full ms",
           flags.baseline != NULL ? " waste/peer time/peer" : "");
    measure_made_up(bench);
    for (; *folders != NULL; folders++) {
        if (!measure_folder(bench, *folders, error))
            return FALSE;
    }
    if (bench->compared > 0)
        printf("Mean waste/peer over %u fields: %.3f\n", bench->compared,
               bench->ratios / bench->compared);
    getrusage(RUSAGE_SELF, &usage);
    printf("Peak memory: %ld MB\n", usage.ru_maxrss / 1024);
    return TRUE;
}

int main(int argc, char **argv)
{
    const GOptionEntry entries[] = {
        {"baseline", 0, 0, G_OPTION_ARG_FILENAME, &flags.baseline,
         "Compare with another planner's field, length_m and seconds", "TSV"},
        {"margin", 0, 0, G_OPTION_ARG_DOUBLE, &flags.margin, "Fence in the folder's sites", "M"},
        {"only", 0, 0, G_OPTION_ARG_STRING, &flags.only, "Only the fields whose name fits",
         "PATTERN"},
        {"runs", 0, 0, G_OPTION_ARG_INT, &flags.runs, "Take the quickest of so many runs", "N"},
        {NULL},
    };
    g_autoptr(GOptionContext) context = g_option_context_new("[FOLDER...]");
    g_autoptr(GHashTable) peers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    g_autoptr(GError) error = NULL;
    Bench bench = {peers};

    g_option_context_add_main_entries(context, entries, NULL);
    gboolean parsed = g_option_context_parse(context, &argc, &argv, &error);
    flags.runs = MAX(flags.runs, 1);
    if (!parsed || !run(&bench, argv + 1, &error)) {
        g_printerr("%s\n", error->message);
        return parsed ? 1 : 2;
    }
    return bench.failed;
}
