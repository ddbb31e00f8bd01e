/* Each target takes any bytes, and aborts where a parser breaks a promise. */
#pragma once

#include "core/model/readings.h"

typedef struct {
    const char *name; /* also of its folder of seeds */
    void (*run)(const guint8 *bytes, gsize size);
} FuzzTarget;

/* Ends with a NULL name. */
extern const FuzzTarget fuzz_targets[];

void fuzz_mavlink(const guint8 *bytes, gsize size);
void fuzz_native(const guint8 *bytes, gsize size);
void fuzz_nmea(const guint8 *bytes, gsize size);
void fuzz_ntrip(const guint8 *bytes, gsize size);
void fuzz_table(const guint8 *bytes, gsize size);

/* Inputs so far of which a parser made sense, which shows that seeds reach past the first check. */
extern guint fuzz_accepted;

/* Calls `use` with the path of a file of that name that holds the bytes. */
void fuzz_with_file(const char *name, const guint8 *bytes, gsize size,
                    void (*use)(const char *path));

/* Reads the file as a survey. It must give either an error or sound readings. */
void fuzz_read_survey(const char *path);
