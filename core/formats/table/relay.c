#include "core/formats/table/relay.h"

#include "core/base/parallel.h"

#define BATCH_BYTES 500000
#define ROW_OVERHEAD 100 /* bytes */

/* Rows that are used again and again. */
typedef struct {
    GPtrArray *rows;
    guint count;
    GError *error;
} Batch;

/* While one batch is taken, the other is filled. */
typedef struct {
    TlTable *table;
    TlRowTaker take;
    gpointer data;
    Batch *taken, *filled;
} Relay;

static void fill_batch(TlTable *table, Batch *batch)
{
    guint count = 0;

    for (gsize size = 0; size < BATCH_BYTES; count++) {
        if (count == batch->rows->len)
            g_ptr_array_add(batch->rows, tl_row_new());

        TlRow *row = batch->rows->pdata[count];
        if (!tl_table_read_row(table, row, &batch->error))
            break;
        size += row->text->len + ROW_OVERHEAD;
    }
    batch->count = count;
}

static void run_relay(guint index, gpointer data)
{
    const Relay *relay = data;

    if (index == 1) {
        fill_batch(relay->table, relay->filled);
        return;
    }

    const Batch taken = *relay->taken;
    for (guint i = 0; i < taken.count; i++) {
        if (!relay->take(taken.rows->pdata[i], relay->data, &relay->taken->error))
            break;
    }
}

gboolean tl_table_take_rows(TlTable *table, TlRowTaker take, gpointer data,
                            GCancellable *cancellable, GError **error)
{
    g_autoptr(GPtrArray) some = g_ptr_array_new_with_free_func((GDestroyNotify)tl_row_free);
    g_autoptr(GPtrArray) others = g_ptr_array_new_with_free_func((GDestroyNotify)tl_row_free);
    Batch batches[2] = {{some}, {others}};

    fill_batch(table, &batches[0]);

    guint turn = 0;
    for (; batches[turn].count > 0 && batches[0].error == NULL && batches[1].error == NULL &&
           !g_cancellable_set_error_if_cancelled(cancellable, &batches[turn].error);
         turn = !turn)
        tl_parallel(2, run_relay, &(Relay){table, take, data, &batches[turn], &batches[!turn]});

    /* The batch that was taken last lies earlier in the file. */
    GError *cause = g_steal_pointer(&batches[batches[!turn].error != NULL ? !turn : turn].error);
    g_clear_error(&batches[turn].error);
    if (cause != NULL)
        g_propagate_error(error, cause);
    return cause == NULL;
}
