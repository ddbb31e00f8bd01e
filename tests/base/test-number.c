#include "core/base/number.h"

static void test_parse(void)
{
    static const char *const refused[] = {"", " ", "nan", "inf", "1e999", "0x10", "1,5", "2 m"};
    double value = 0;

    g_assert_true(tl_number_parse(" -12.5e1 ", &value));
    g_assert_cmpfloat(value, ==, -125);
    for (guint i = 0; i < G_N_ELEMENTS(refused); i++)
        g_assert_false(tl_number_parse(refused[i], &value));
}

static void test_append(void)
{
    static const struct {
        double value;
        int decimals;
        const char *text;
    } cases[] = {
        {0, 0, "0"},           {-0.0004, 3, "0.000"},    {-0.05, 2, "-0.05"},
        {9.9996, 3, "10.000"}, {1234.5678, 1, "1234.6"}, {-179.123456789, 9, "-179.123456789"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) text = g_string_new(NULL);
        tl_number_append(text, cases[i].value, cases[i].decimals);
        g_assert_cmpstr(text->str, ==, cases[i].text);
    }
}

static void test_shown(void)
{
    g_autofree char *text = g_strdup_printf("%.0f %.0f %.0f %.2f %.2f", tl_number_shown(-0.0, 0),
                                            tl_number_shown(-0.5, 0), tl_number_shown(-0.6, 0),
                                            tl_number_shown(-0.004, 2), tl_number_shown(-0.006, 2));

    g_assert_cmpstr(text, ==, "0 0 -1 0.00 -0.01");
}

/* The C library rounds correctly, and is the judge. */
static void test_scan(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double value = 0;

    for (guint i = 0; i < 100000; i++) {
        char text[32] = "-";
        int length = g_rand_int_range(random, 2, 24);

        for (int place = 1; place <= length; place++)
            text[place] = (char)g_rand_int_range(random, '0', '9' + 1);
        text[g_rand_int_range(random, 1, length + 1)] = '.';
        g_assert_true(tl_number_scan(text + i % 2, '.', &value) == text + length + 1);
        g_assert_cmpfloat(value, ==, g_ascii_strtod(text + i % 2, NULL));
    }
    g_assert_cmpstr(tl_number_scan("9007199254740993;", '.', &value), ==, ";");
    g_assert_cmpfloat(value, ==, 9007199254740992.0);
    g_assert_cmpstr(tl_number_scan("1,5e-1east", ',', &value), ==, "east");
    g_assert_cmpfloat(value, ==, 0.15);
    g_assert_null(tl_number_scan("-.", '.', &value));
    g_assert_null(tl_number_scan("1e999", '.', &value));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/number/parse", test_parse);
    g_test_add_func("/number/scan", test_scan);
    g_test_add_func("/number/append", test_append);
    g_test_add_func("/number/shown", test_shown);
    return g_test_run();
}
