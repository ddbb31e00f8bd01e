-- A library as format 1 wrote it. Never change this file: every later version must open it whole.
PRAGMA application_id = 1416591212;
PRAGMA user_version = 1;
CREATE TABLE missions (
  id TEXT PRIMARY KEY NOT NULL, name TEXT NOT NULL, rig_name TEXT NOT NULL,
  revision INTEGER NOT NULL, created INTEGER NOT NULL, modified INTEGER NOT NULL, deleted INTEGER);
CREATE TABLE mission_values (
  mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE, key TEXT NOT NULL, value,
  PRIMARY KEY (mission, key)) WITHOUT ROWID;
CREATE TABLE shapes (
  mission TEXT NOT NULL REFERENCES missions ON DELETE CASCADE, position INTEGER NOT NULL,
  role TEXT NOT NULL, name TEXT NOT NULL, rings BLOB NOT NULL, PRIMARY KEY (mission, position));
CREATE TABLE rigs (
  id TEXT PRIMARY KEY NOT NULL, name TEXT NOT NULL,
  created INTEGER NOT NULL, modified INTEGER NOT NULL, deleted INTEGER);
CREATE TABLE rig_values (
  rig TEXT NOT NULL REFERENCES rigs ON DELETE CASCADE, key TEXT NOT NULL, value,
  PRIMARY KEY (rig, key)) WITHOUT ROWID;
CREATE TABLE settings (key TEXT PRIMARY KEY NOT NULL, value TEXT NOT NULL);

INSERT INTO missions VALUES
  ('m1', 'Süd <range> ''7''', 'Wide cart', 4, 1700000000, 1700000100, NULL),
  ('m2', 'Deleted long ago', '', 1, 1600000000, 1600000000, 1600000001);
INSERT INTO mission_values VALUES
  ('m1', 'rig.swath', 2.5), ('m1', 'rig.turn-radius', 6.0), ('m1', 'rig.hitch-offset', 0.5),
  ('m1', 'rig.tongue', 3.0), ('m1', 'rig.width', 2.25), ('m1', 'rig.max-hitch', 60.0),
  ('m1', 'rig.max-yaw-rate', 1.5),
  ('m1', 'survey.spacing', 2.0), ('m1', 'survey.clearance', 0.25), ('m1', 'survey.speed', 1.25),
  ('m1', 'survey.run-in', 4.0), ('m1', 'survey.margin', 12.0), ('m1', 'survey.heading', 15.0),
  ('m1', 'survey.edge-lon', 9.125), ('m1', 'survey.edge-lat', 52.125),
  ('m1', 'survey.anchor-lon', 9.25), ('m1', 'survey.anchor-lat', 52.25),
  ('m1', 'survey.start-lon', 9.375), ('m1', 'survey.start-lat', 52.375),
  ('m1', 'survey.start-heading', 90.0),
  ('m1', 'survey.end-lon', 9.5), ('m1', 'survey.end-lat', 52.5), ('m1', 'survey.end-heading', 270.0),
  ('m1', 'survey.cross-hatch', 1), ('m1', 'survey.has-margin', 1), ('m1', 'survey.has-anchor', 1),
  ('m1', 'survey.has-start', 1), ('m1', 'survey.has-end', 1),
  ('m1', 'survey.order', 'interleaved'), ('m1', 'survey.heading-mode', 'edge');
INSERT INTO shapes VALUES
  ('m1', 0, 'field', 'Meadow',
   X'030000000000000000000000000022400000000000004a4000000000000024400000000000004a4000000000000022400000000000804a40010000000000000000000000008022400000000000204a40'),
  ('m1', 1, 'obstacle', '', X'0100000000000000000000000000f8bf00000000000004c0'),
  ('m1', 2, 'fence', '', X'');
INSERT INTO rigs VALUES ('r1', 'Wide cart', 1700000000, 1700000000, NULL);
INSERT INTO rig_values VALUES
  ('r1', 'swath', 2.5), ('r1', 'turn-radius', 6.0), ('r1', 'hitch-offset', 0.5), ('r1', 'tongue', 3.0),
  ('r1', 'width', 2.25), ('r1', 'max-hitch', 60.0), ('r1', 'max-yaw-rate', 1.5);
INSERT INTO settings VALUES ('mission', 'm1');
