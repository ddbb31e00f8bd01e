/* Takes what a file holds into the library. */
#pragma once

#include "ui/files/shapes.h"
#include "ui/window.h"

typedef struct {
    gboolean is_addition;   /* to the open mission; or else they make a new one */
    gboolean with_warnings; /* those from reading have not been shown yet */
    double radius;          /* as in TlReadOptions */
} TlAdoption;

/* Those that are not left out. Where outlines are unsound, asks whether to repair them. */
void tl_adopt_shapes(TlWindow *window, TlShapes *shapes, const TlAdoption *adoption);

/*
 * A whole mission, under `name`, with the plan file that it came with or NULL. One that the
 * library has already is opened; where that differs, the operator chooses.
 */
void tl_adopt_mission(TlWindow *window, const TlMission *mission, const char *name, GBytes *plan);
