/* Surveys, sensor files and known items, read in the background into a mission's review. */
#pragma once

#include "ui/files/request.h"

/*
 * Takes a request for any of the three. A survey that is no addition goes to the open mission if it
 * lies there, and else to a new one.
 */
void tl_add_readings(TlWindow *window, TlRequest *request);

/* The same for a sensor's file, after asking how its clock stands to the track's. */
void tl_join_sensor(TlWindow *window, TlRequest *request);
