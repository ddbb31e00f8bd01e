#include "ui/drive/siren.h"

#include <gsound.h>
#include <gtk/gtk.h>
#include <math.h>

#define RATE 22050 /* samples a second */
#define NOTES 4
#define NOTE 4410 /* samples */

static void put(GByteArray *bytes, guint32 value, guint size)
{
    for (guint i = 0; i < size; i++)
        g_byte_array_append(bytes, &(guint8){value >> 8 * i & 0xff}, 1);
}

static void put_text(GByteArray *bytes, const char *text)
{
    g_byte_array_append(bytes, (const guint8 *)text, strlen(text));
}

/* Our own, since a field laptop may have no sound theme: two notes in turn, as a WAV file. */
static void write_tune(const char *path)
{
    g_autoptr(GByteArray) wav = g_byte_array_new();
    g_autofree char *folder = g_path_get_dirname(path);
    guint32 size = 2 * NOTES * NOTE;

    put_text(wav, "RIFF");
    put(wav, 36 + size, 4);
    put_text(wav, "WAVEfmt ");
    put(wav, 16, 4);
    put(wav, 1, 2); /* PCM */
    put(wav, 1, 2); /* channel */
    put(wav, RATE, 4);
    put(wav, 2 * RATE, 4);
    put(wav, 2, 2);
    put(wav, 16, 2);
    put_text(wav, "data");
    put(wav, size, 4);
    for (int i = 0; i < NOTES * NOTE; i++) {
        double pitch = i / NOTE % 2 == 0 ? 1400 : 1050; /* Hz */
        double swell = fmin(8 * sin(G_PI * (i % NOTE) / NOTE), 1);

        put(wav, (guint16)(gint16)(28000 * swell * sin(2 * G_PI * pitch * i / RATE)), 2);
    }
    g_mkdir_with_parents(folder, 0700);
    g_file_set_contents(path, (const char *)wav->data, wav->len, NULL);
}

/* Reaching a sound server can take seconds. */
static void play(gpointer path, gpointer unused)
{
    static GSoundContext *context;

    if (context == NULL || !g_file_test(path, G_FILE_TEST_EXISTS))
        write_tune(path);
    if (context == NULL)
        context = gsound_context_new(NULL, NULL);
    if (context != NULL)
        gsound_context_play_simple(context, NULL, NULL, GSOUND_ATTR_MEDIA_FILENAME, path,
                                   GSOUND_ATTR_MEDIA_ROLE, "alarm", GSOUND_ATTR_CANBERRA_ENABLE,
                                   "1", NULL);
    g_free(path);
}

void tl_siren_sound(void)
{
    static GThreadPool *player;

    if (player == NULL)
        player = g_thread_pool_new(play, NULL, 1, FALSE, NULL);
    if (g_thread_pool_unprocessed(player) == 0)
        g_thread_pool_push(
            player, g_build_filename(g_get_user_cache_dir(), "towline", "alarm.wav", NULL), NULL);
    gdk_display_beep(gdk_display_get_default());
}
