/* Every fuzz target on its seeds, and on the same changes to them each time. */
#include "tests/fuzz/targets.h"

#define CHANGED_INPUTS 300
#define MOST_CHANGES 4

static int compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

static GPtrArray *load_seeds(const char *target)
{
    const char *folder = g_test_get_filename(G_TEST_DIST, "fuzz", "seeds", target, NULL);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    g_autoptr(GPtrArray) paths = g_ptr_array_new_with_free_func(g_free);
    GPtrArray *seeds = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);

    g_assert_nonnull(listing);
    for (const char *name; (name = g_dir_read_name(listing)) != NULL;)
        g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    g_ptr_array_sort(paths, compare_names);
    for (guint i = 0; i < paths->len; i++) {
        char *bytes = NULL;
        gsize size = 0;

        g_assert_true(g_file_get_contents(paths->pdata[i], &bytes, &size, NULL));
        g_ptr_array_add(seeds, g_bytes_new_take(bytes, size));
    }
    return seeds;
}

static gssize below(GRand *random, gsize end)
{
    return end > 0 ? g_rand_int_range(random, 0, (gint32)end) : 0;
}

static void change(GString *input, GRand *random, GBytes *other)
{
    static const char *const WORDS[] = {"1e308", "-",  "99999999999999999999", "nan",  "\n",
                                        ",",     "\"", "\xff\xff\xff\x7f",     "\xfd", "\xfe"};
    gsize other_size = 0;
    const char *spare = g_bytes_get_data(other, &other_size);
    gssize at = below(random, input->len), from = below(random, other_size);

    switch (below(random, 4)) {
    case 0:
        if (input->len > 0)
            input->str[at] = (char)(input->str[at] ^ 1 << below(random, 8));
        break;
    case 1:
        g_string_erase(input, at, below(random, MIN(input->len - at, 32)));
        break;
    case 2:
        g_string_insert(input, at, WORDS[below(random, G_N_ELEMENTS(WORDS))]);
        break;
    default:
        g_string_insert_len(input, at, spare + from, below(random, other_size - from));
    }
}

static void test_target(gconstpointer data)
{
    const FuzzTarget *target = data;
    g_autoptr(GPtrArray) seeds = load_seeds(target->name);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);

    fuzz_accepted = 0;
    for (guint i = 0; i < seeds->len + CHANGED_INPUTS; i++) {
        GBytes *seed = seeds->pdata[i % seeds->len];
        g_autoptr(GString) input =
            g_string_new_len(g_bytes_get_data(seed, NULL), (gssize)g_bytes_get_size(seed));

        for (gssize k = i < seeds->len ? 0 : 1 + below(random, MOST_CHANGES); k > 0; k--)
            change(input, random, seeds->pdata[below(random, seeds->len)]);

        /* A copy with no room to spare, so that the sanitizer sees a read past its end. */
        g_autofree guint8 *exact = g_memdup2(input->str, input->len);
        target->run(exact, input->len);
    }
    g_test_message("%u made sense", fuzz_accepted);
    g_assert_cmpuint(fuzz_accepted, >, CHANGED_INPUTS / 30);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    for (const FuzzTarget *target = fuzz_targets; target->name != NULL; target++) {
        g_autofree char *path = g_strconcat("/seeded/", target->name, NULL);

        g_test_add_data_func(path, target, test_target);
    }
    return g_test_run();
}
