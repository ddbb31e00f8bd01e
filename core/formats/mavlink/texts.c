#include "core/formats/mavlink/texts.h"

#include <string.h>

#define CHUNK (sizeof(((TlMavStatustext *)NULL)->text) - 1)
#define PATIENCE 1.0 /* s */
#define MOST_TEXTS 64
#define GAP "…"

typedef struct {
    GString *words;
    TlMavSeverity severity;
    guint component, id, next_chunk;
    double heard;
    gboolean is_whole;
} Text;

struct TlMavTexts {
    GPtrArray *waiting; /* of Text, oldest first */
};

static void text_free(gpointer data)
{
    Text *text = data;

    g_string_free(text->words, TRUE);
    g_free(text);
}

TlMavTexts *tl_mav_texts_new(void)
{
    TlMavTexts *texts = g_new0(TlMavTexts, 1);

    texts->waiting = g_ptr_array_new_with_free_func(text_free);
    return texts;
}

void tl_mav_texts_free(TlMavTexts *texts)
{
    g_ptr_array_unref(texts->waiting);
    g_free(texts);
}

static Text *find_or_begin(TlMavTexts *texts, const TlMavMessage *message)
{
    for (guint i = 0; i < texts->waiting->len; i++) {
        Text *text = texts->waiting->pdata[i];

        if (!text->is_whole && text->id == message->statustext.id &&
            text->component == message->component)
            return text;
    }
    if (texts->waiting->len == MOST_TEXTS)
        g_ptr_array_remove_index(texts->waiting, 0);

    Text *text = g_new(Text, 1);
    *text = (Text){g_string_new(NULL), MIN(message->statustext.severity, TL_MAV_SEVERITY_DEBUG),
                   message->component, message->statustext.id};
    g_ptr_array_add(texts->waiting, text);
    return text;
}

void tl_mav_texts_take(TlMavTexts *texts, const TlMavMessage *message, double now)
{
    const TlMavStatustext *chunk = &message->statustext;
    gsize length = strnlen(chunk->text, CHUNK);
    Text *text = find_or_begin(texts, message);

    if (chunk->chunk_seq < text->next_chunk)
        return;
    if (chunk->chunk_seq > text->next_chunk && chunk->id != 0)
        g_string_append(text->words, GAP);
    g_string_append_len(text->words, chunk->text, (gssize)length);
    text->next_chunk = chunk->chunk_seq + 1;
    text->heard = now;
    text->is_whole = chunk->id == 0 || length < CHUNK;
}

char *tl_mav_texts_next(TlMavTexts *texts, double now, TlMavSeverity *severity)
{
    for (guint i = 0; i < texts->waiting->len; i++) {
        Text *text = texts->waiting->pdata[i];

        if (!text->is_whole && now - text->heard < PATIENCE)
            continue;
        g_string_append(text->words, text->is_whole ? "" : GAP);
        *severity = text->severity;

        char *words = g_utf8_make_valid(text->words->str, -1);
        g_ptr_array_remove_index(texts->waiting, i);
        return words;
    }
    return NULL;
}
