#include "core/store/library-private.h"

/*
 * Numbers are rows with a key, so a new one needs no migration: where its row is missing it has
 * its default. The `value` columns have no type, which keeps every double bit for bit.
 */
static const char *const MIGRATIONS[] = {
    "CREATE TABLE missions ("
    "  id TEXT PRIMARY KEY NOT NULL, name TEXT NOT NULL, rig_name TEXT NOT NULL,"
    "  revision INTEGER NOT NULL, created INTEGER NOT NULL, modified INTEGER NOT NULL,"
    "  deleted INTEGER);"
    "CREATE TABLE mission_values ("
    "  mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE, key TEXT NOT NULL, value,"
    "  PRIMARY KEY (mission, key)) WITHOUT ROWID;"
    "CREATE TABLE shapes ("
    "  mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE, position INTEGER NOT NULL,"
    "  role TEXT NOT NULL, name TEXT NOT NULL, rings BLOB NOT NULL,"
    "  PRIMARY KEY (mission, position));"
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
    NULL,
};

const TlSchema tl_library_schema = {0x546f776c /* "Towl" */, MIGRATIONS};
