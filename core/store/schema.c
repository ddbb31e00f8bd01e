#include "core/store/library-private.h"

/* The same in a library and in a robot's log. A run outlives its mission, so it refers to none. */
#define RUN_TABLES                                                                                 \
    "CREATE TABLE routes (sha256 TEXT PRIMARY KEY NOT NULL, json BLOB NOT NULL);"                  \
    "CREATE TABLE runs ("                                                                          \
    "  key INTEGER PRIMARY KEY, id TEXT UNIQUE NOT NULL, mission TEXT NOT NULL,"                   \
    "  route TEXT NOT NULL, robot TEXT NOT NULL, channels TEXT NOT NULL,"                          \
    "  controller TEXT NOT NULL, carry_on INTEGER NOT NULL, max_error, min_battery,"               \
    "  simulated INTEGER NOT NULL, continues INTEGER NOT NULL, started,"                           \
    "  samples INTEGER NOT NULL DEFAULT 0, events INTEGER NOT NULL DEFAULT 0,"                     \
    "  duration DEFAULT 0, ended INTEGER NOT NULL DEFAULT 0, deleted INTEGER);"                    \
    "CREATE INDEX runs_of_mission ON runs (mission);"                                              \
    "CREATE TABLE samples ("                                                                       \
    "  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE, first INTEGER NOT NULL,"            \
    "  fields INTEGER NOT NULL, words BLOB NOT NULL, PRIMARY KEY (run, first));"                   \
    "CREATE TABLE events ("                                                                        \
    "  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE, number INTEGER, time,"              \
    "  name TEXT NOT NULL, UNIQUE (run, number));"

/*
 * Numbers are rows with a key, so a new one needs no migration: where its row is missing it has
 * its default. The `value` columns have no type, which keeps every double bit for bit.
 */
#define MISSION_TABLES                                                                             \
    "CREATE TABLE missions ("                                                                      \
    "  id TEXT PRIMARY KEY NOT NULL, name TEXT NOT NULL, rig_name TEXT NOT NULL,"                  \
    "  revision INTEGER NOT NULL, created INTEGER NOT NULL, modified INTEGER NOT NULL,"            \
    "  deleted INTEGER);"                                                                          \
    "CREATE TABLE mission_values ("                                                                \
    "  mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE, key TEXT NOT NULL, value,"     \
    "  PRIMARY KEY (mission, key)) WITHOUT ROWID;"                                                 \
    "CREATE TABLE shapes ("                                                                        \
    "  mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE, position INTEGER NOT NULL,"    \
    "  role TEXT NOT NULL, name TEXT NOT NULL, rings BLOB NOT NULL,"                               \
    "  PRIMARY KEY (mission, position));"

/*
 * These refer to no mission, since those of a bundle are stored before it. A survey has no id until
 * all its blocks are there.
 */
#define REVIEW_TABLES                                                                              \
    "CREATE TABLE surveys ("                                                                       \
    "  key INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT UNIQUE, mission TEXT NOT NULL,"              \
    "  added, stored INTEGER NOT NULL, deleted INTEGER, count INTEGER NOT NULL,"                   \
    "  name TEXT NOT NULL, format TEXT NOT NULL, crs TEXT, channels BLOB NOT NULL,"                \
    "  has_time INTEGER NOT NULL, traits INTEGER NOT NULL, is_dated INTEGER NOT NULL,"             \
    "  is_local INTEGER NOT NULL, origin_lon, origin_lat, simulated INTEGER NOT NULL,"             \
    "  no_position INTEGER NOT NULL, bad_time INTEGER NOT NULL, repeated INTEGER NOT NULL,"        \
    "  rollovers INTEGER NOT NULL, swath, warnings BLOB NOT NULL);"                                \
    "CREATE TABLE readings ("                                                                      \
    "  survey INTEGER NOT NULL REFERENCES surveys ON DELETE CASCADE, first INTEGER NOT NULL,"      \
    "  checksum INTEGER NOT NULL, columns BLOB NOT NULL, PRIMARY KEY (survey, first));"            \
    "CREATE TABLE notebook_values ("                                                               \
    "  mission TEXT NOT NULL, key TEXT NOT NULL, value,"                                           \
    "  PRIMARY KEY (mission, key)) WITHOUT ROWID;"                                                 \
    "CREATE TABLE notebook_entries ("                                                              \
    "  mission TEXT NOT NULL, position INTEGER NOT NULL, kind TEXT NOT NULL, lon, lat,"            \
    "  text TEXT NOT NULL, PRIMARY KEY (mission, position)) WITHOUT ROWID;"                        \
    "CREATE TABLE infills (infill TEXT PRIMARY KEY NOT NULL, mission TEXT NOT NULL);"

static const char *const MIGRATIONS[] = {
    MISSION_TABLES
    "CREATE TABLE rigs ("
    "  id TEXT PRIMARY KEY NOT NULL, name TEXT NOT NULL,"
    "  created INTEGER NOT NULL, modified INTEGER NOT NULL, deleted INTEGER);"
    "CREATE TABLE rig_values ("
    "  rig TEXT NOT NULL REFERENCES rigs ON DELETE CASCADE, key TEXT NOT NULL, value,"
    "  PRIMARY KEY (rig, key)) WITHOUT ROWID;"
    "CREATE TABLE settings (key TEXT PRIMARY KEY NOT NULL, value TEXT NOT NULL);",

    "CREATE TABLE plans ("
    "  mission TEXT PRIMARY KEY NOT NULL REFERENCES missions ON DELETE CASCADE,"
    "  geojson BLOB NOT NULL);",

    RUN_TABLES,
    REVIEW_TABLES,
    NULL,
};

static const char *const LOG_MIGRATIONS[] = {RUN_TABLES, NULL};
static const char *const REVIEW_MIGRATIONS[] = {MISSION_TABLES RUN_TABLES REVIEW_TABLES, NULL};

const TlSchema tl_library_schema = {0x546f776c /* "Towl" */, MIGRATIONS, {"samples", "readings"}};
const TlSchema tl_log_schema = {0x546f7752 /* "TowR" */, LOG_MIGRATIONS, {"samples"}};
const TlSchema tl_review_file_schema = {
    0x546f7756 /* "TowV" */, REVIEW_MIGRATIONS, {"samples", "readings"}};
