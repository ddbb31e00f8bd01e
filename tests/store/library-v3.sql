-- Takes library-v1.sql to format 3 as that was released, with a plan and a run. Never change it.
PRAGMA user_version = 3;
CREATE TABLE plans (
  mission TEXT PRIMARY KEY NOT NULL REFERENCES missions ON DELETE CASCADE, geojson BLOB NOT NULL);
CREATE TABLE routes (sha256 TEXT PRIMARY KEY NOT NULL, json BLOB NOT NULL);
CREATE TABLE runs (
  key INTEGER PRIMARY KEY, id TEXT UNIQUE NOT NULL, mission TEXT NOT NULL,
  route TEXT NOT NULL, robot TEXT NOT NULL, channels TEXT NOT NULL,
  controller TEXT NOT NULL, carry_on INTEGER NOT NULL, max_error, min_battery,
  simulated INTEGER NOT NULL, continues INTEGER NOT NULL, started,
  samples INTEGER NOT NULL DEFAULT 0, events INTEGER NOT NULL DEFAULT 0,
  duration DEFAULT 0, ended INTEGER NOT NULL DEFAULT 0, deleted INTEGER);
CREATE INDEX runs_of_mission ON runs (mission);
CREATE TABLE samples (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE, first INTEGER NOT NULL,
  fields INTEGER NOT NULL, words BLOB NOT NULL, PRIMARY KEY (run, first));
CREATE TABLE events (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE, number INTEGER, time,
  name TEXT NOT NULL, UNIQUE (run, number));

INSERT INTO plans VALUES ('m1', CAST('the plan' AS BLOB));
INSERT INTO routes VALUES ('abc', CAST('the route' AS BLOB));
INSERT INTO runs VALUES (1, 'run1', 'm1', 'abc', 'Rover', 'mag', 'pursuit', 0, 0.5, 20.0, 0, 0,
  1700000000.0, 2, 1, 1.0, 1, NULL);
-- Time, longitude, latitude, fix and the channel: 1700000000 9 52 4 48000.5; a second later, 9.25 52 5 -1.
INSERT INTO samples VALUES
  (1, 0, 4, x'00000040fc54d94100000000000022400000000000004a400000000000001040000000001070e740'),
  (1, 1, 4, x'00004040fc54d94100000000008022400000000000004a400000000000001440000000000000f0bf');
INSERT INTO events VALUES (1, 0, 1700000000.0, 'started');
