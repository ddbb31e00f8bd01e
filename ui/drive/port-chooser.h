/* Asks how a rover or a receiver is reached. Emits "activate" on Enter. */
#pragma once

#include <gtk/gtk.h>

#define TL_TYPE_PORT_CHOOSER (tl_port_chooser_get_type())
G_DECLARE_FINAL_TYPE(TlPortChooser, tl_port_chooser, TL, PORT_CHOOSER, GtkBox)

/* One way of reaching it. The strings are static. */
typedef struct {
    const char *label;   /* marked for translation, as is `help` */
    const char *prefix;  /* of its names for tl_port_new(); "" for a serial line */
    const char *example; /* what follows that */
    const char *help;
    gboolean is_usual; /* the example is filled in, and not only hinted at */
} TlPortWay;

/* Borrows `ways`, which end with a NULL label, and shows `name`, which may be NULL. */
void tl_port_chooser_offer(TlPortChooser *self, const TlPortWay *ways, const char *baud,
                           const char *name);

/* A new name for tl_port_new(); NULL, with an error, where what is filled in makes none. */
char *tl_port_chooser_dup_name(TlPortChooser *self, GError **error);
