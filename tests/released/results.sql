-- A results database of schema 1, with the tables as kitrig 0.1.0 made them. The rows are made up.
PRAGMA application_id = 1263683911;
PRAGMA user_version = 1;

CREATE TABLE runs (
    id INTEGER PRIMARY KEY,
    batch INTEGER NOT NULL,
    time TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP,
    operator TEXT NOT NULL,
    station TEXT NOT NULL,
    plan_name TEXT NOT NULL,
    plan_sha256 TEXT NOT NULL,
    setup_sha256 TEXT NOT NULL,
    board TEXT NOT NULL,
    rom_sha256 TEXT NOT NULL,
    host_version TEXT NOT NULL,
    is_virtual INTEGER NOT NULL);
CREATE TABLE results (
    id INTEGER PRIMARY KEY,
    run INTEGER NOT NULL REFERENCES runs,
    time TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP,
    serial TEXT NOT NULL COLLATE NOCASE,
    verdict TEXT NOT NULL CHECK (verdict IN ('pass', 'fail', 'error')),
    cause TEXT NOT NULL,
    suspects TEXT NOT NULL,
    is_virtual INTEGER NOT NULL,
    probe TEXT NOT NULL,
    firmware_version TEXT NOT NULL,
    report TEXT NOT NULL);
CREATE TABLE measurements (
    result INTEGER NOT NULL REFERENCES results,
    check_name TEXT NOT NULL,
    name TEXT NOT NULL,
    value REAL NOT NULL,
    unit TEXT NOT NULL,
    low REAL,
    high REAL);
CREATE INDEX measurements_by_result ON measurements (result);

INSERT INTO runs VALUES
    (1, 1, '2026-03-02 09:00:00', 'Amel', 'lab-2', 'incoming', 'a1', 'b1', 'enp6809', 'c1', '0.1.0', 0),
    (2, 1, '2026-03-03 08:00:00', 'Rémi', 'lab-2', 'incoming', 'a1', 'b1', 'enp6809', 'c1', '0.1.0', 0);
INSERT INTO results VALUES
    (1, 1, '2026-03-02 09:01:00', 'K1', 'pass', '', '', 0, '1A2B', '0.1.0', '{}'),
    (2, 1, '2026-03-02 09:02:00', 'K2', 'error', 'rig: the probe was unplugged', '', 0, '3C4D', '', '{}'),
    (3, 2, '2026-03-03 08:01:00', 'K2', 'fail', 'RAM: E123 reads 10, not 00', 'ram:E123.4=1', 0, '3C4D',
     '0.1.0', '{}');
INSERT INTO measurements VALUES
    (1, 'clock', 'clock', 2000125.5, 'Hz', 1960000, 2040000),
    (3, 'clock', 'clock', 1999000, 'Hz', NULL, NULL);
