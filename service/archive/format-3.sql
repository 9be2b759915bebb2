-- The chain of sign-offs takes lines of other kinds, whose kind stands in `verdict`. See log.py.
-- `details` is JSON. A line that `awaits` a second person is settled by the line that `decides` it.
ALTER TABLE sign_offs ADD COLUMN subject TEXT NOT NULL DEFAULT '';
ALTER TABLE sign_offs ADD COLUMN details TEXT NOT NULL DEFAULT '';
ALTER TABLE sign_offs ADD COLUMN awaits INTEGER NOT NULL DEFAULT 0;
ALTER TABLE sign_offs ADD COLUMN decides INTEGER;
CREATE INDEX sign_offs_by_subject ON sign_offs (subject, number) WHERE subject != '';
CREATE INDEX sign_offs_by_kind ON sign_offs (verdict, number);
CREATE INDEX sign_offs_awaiting ON sign_offs (number) WHERE awaits;
CREATE UNIQUE INDEX sign_offs_deciding ON sign_offs (decides) WHERE decides IS NOT NULL;

-- The circular that is now `key` was once `former`, and the log may have it so.
CREATE TABLE former_keys (key TEXT NOT NULL, former TEXT NOT NULL, PRIMARY KEY (key, former)) WITHOUT ROWID;
CREATE INDEX former_keys_by_former ON former_keys (former);

-- Accounts from before there were roles can do everything.
ALTER TABLE accounts ADD COLUMN role TEXT NOT NULL DEFAULT 'administrator';

-- Derived. The inbox holds each circular until it has an outcome. See trays.py.
ALTER TABLE circulars ADD COLUMN outcome TEXT NOT NULL DEFAULT 'none';
-- `names` is its exchange and its symbols as JSON, from which My contracts tells whether it `is_folded`.
ALTER TABLE circulars ADD COLUMN names TEXT NOT NULL DEFAULT '["", []]';
ALTER TABLE circulars ADD COLUMN is_folded INTEGER NOT NULL DEFAULT 0;
CREATE INDEX circulars_folded ON circulars (key) WHERE is_folded;
CREATE INDEX circulars_by_outcome ON circulars (outcome, date, key);
CREATE INDEX entries_by_exchange ON entries (exchange, symbol);

-- `circular` is its id, by which the word index knows it. `symbols` is a JSON list.
-- `tick` is that of `tray_clock` when the row was made.
ALTER TABLE trays ADD COLUMN home TEXT NOT NULL DEFAULT '';
ALTER TABLE trays ADD COLUMN date TEXT NOT NULL DEFAULT '';
ALTER TABLE trays ADD COLUMN issuer TEXT NOT NULL DEFAULT '';
ALTER TABLE trays ADD COLUMN exchange TEXT NOT NULL DEFAULT '';
ALTER TABLE trays ADD COLUMN symbols TEXT NOT NULL DEFAULT '[]';
ALTER TABLE trays ADD COLUMN lacks_outcome INTEGER NOT NULL DEFAULT 0;
ALTER TABLE trays ADD COLUMN why_back TEXT;
ALTER TABLE trays ADD COLUMN stamp TEXT NOT NULL DEFAULT '';
ALTER TABLE trays ADD COLUMN tick INTEGER NOT NULL DEFAULT 0;
ALTER TABLE trays ADD COLUMN circular INTEGER NOT NULL DEFAULT 0;
CREATE TABLE tray_clock (tick INTEGER NOT NULL);
INSERT INTO tray_clock VALUES (0);

-- No circular has an outcome yet. The columns that are left empty are filled when it is read again.
INSERT INTO trays (tray, severity, starts, key, tasks)
    SELECT 'routine', 0, date, key, 0 FROM circulars WHERE key NOT IN (SELECT key FROM trays);
UPDATE trays SET
    home = tray,
    lacks_outcome = tray = (SELECT max(tray) FROM trays own WHERE own.key = trays.key),
    (date, circular) = (SELECT date, id FROM circulars WHERE circulars.key = trays.key);
CREATE INDEX trays_by_date ON trays (tray, date, key, issuer, exchange, symbols, tasks, tick, circular);

DROP TRIGGER tray_filled;
DROP TRIGGER tray_emptied;
DROP TABLE tray_totals;
CREATE TABLE tray_totals (
    tray TEXT PRIMARY KEY,
    tasks INTEGER NOT NULL,
    circulars INTEGER NOT NULL,
    lacks_outcome INTEGER NOT NULL
) WITHOUT ROWID;
INSERT INTO tray_totals SELECT tray, sum(tasks), count(*), sum(lacks_outcome) FROM trays GROUP BY tray;
CREATE TRIGGER tray_filled AFTER INSERT ON trays BEGIN
    INSERT INTO tray_totals VALUES (new.tray, new.tasks, 1, new.lacks_outcome) ON CONFLICT (tray) DO UPDATE
    SET tasks = tasks + new.tasks, circulars = circulars + 1, lacks_outcome = lacks_outcome + new.lacks_outcome;
END;
CREATE TRIGGER tray_emptied AFTER DELETE ON trays BEGIN
    UPDATE tray_totals
    SET tasks = tasks - old.tasks, circulars = circulars - 1, lacks_outcome = lacks_outcome - old.lacks_outcome
    WHERE tray = old.tray;
END;


-- Derived from the log, to find and count actions by. `line` is the one that last altered it.
CREATE TABLE actions (
    number INTEGER PRIMARY KEY,
    circular TEXT NOT NULL,
    owner TEXT NOT NULL COLLATE NOCASE,
    due TEXT NOT NULL,
    state TEXT NOT NULL,
    line INTEGER NOT NULL
);
CREATE INDEX actions_by_circular ON actions (circular);
CREATE INDEX actions_by_state ON actions (state, due, owner);

-- Reminders that were queued. A new owner, or a new due `day`, is reminded afresh.
CREATE TABLE reminders (
    action INTEGER NOT NULL,
    owner TEXT NOT NULL COLLATE NOCASE,
    day TEXT NOT NULL,
    stage TEXT NOT NULL,
    PRIMARY KEY (action, owner, day, stage)
) WITHOUT ROWID;

-- Daily digests that were queued, each with the last of the `arrivals` that it told of.
CREATE TABLE digests (day TEXT PRIMARY KEY, last_arrival INTEGER NOT NULL) WITHOUT ROWID;


-- Derived. What each circular says of days. `body` is JSON. See calendar/tables.py.
-- Of the rows with one `id`, that of the last `position` holds; with no `day`, it calls the event off.
CREATE TABLE calendar_days (key TEXT NOT NULL, id TEXT NOT NULL, position TEXT NOT NULL, day TEXT, body TEXT);
CREATE INDEX calendar_days_by_day ON calendar_days (day);
CREATE INDEX calendar_days_by_id ON calendar_days (id, position);
CREATE INDEX calendar_days_by_key ON calendar_days (key);
CREATE TABLE calendar_months (
    key TEXT NOT NULL,
    exchange TEXT NOT NULL,
    symbol TEXT NOT NULL,
    instrument TEXT NOT NULL,
    month TEXT NOT NULL,
    launch_month TEXT,
    position TEXT NOT NULL,
    body TEXT NOT NULL
);
CREATE INDEX calendar_months_by_expiry ON calendar_months (month, exchange, symbol, instrument, position DESC, key);
CREATE INDEX calendar_months_by_launch ON calendar_months (launch_month, exchange, symbol, instrument, month);
CREATE INDEX calendar_months_by_key ON calendar_months (key);
CREATE TABLE calendar_clauses (
    key TEXT NOT NULL,
    exchange TEXT NOT NULL,
    symbol TEXT NOT NULL,
    instrument TEXT NOT NULL,
    field TEXT NOT NULL,
    position TEXT NOT NULL,
    body TEXT NOT NULL
);
CREATE INDEX calendar_clauses_in_order ON calendar_clauses (exchange, symbol, instrument, field, position);
CREATE INDEX calendar_clauses_by_key ON calendar_clauses (key);
CREATE TABLE calendar_holidays (
    key TEXT NOT NULL,
    exchange TEXT NOT NULL,
    year INTEGER NOT NULL,
    position TEXT NOT NULL,
    body TEXT NOT NULL
);
CREATE INDEX calendar_holidays_by_year ON calendar_holidays (year, exchange, position);
CREATE INDEX calendar_holidays_by_key ON calendar_holidays (key);


-- The firm's mail template and letterhead, by their SHA-256. The log says which are in use.
CREATE TABLE notice_files (hash TEXT PRIMARY KEY, content BLOB NOT NULL);


-- The wait that a feed's server asked for is kept in `sources` alone. A feed has a row here once it is read.
-- The table is made anew, because SQLite before 3.35 cannot drop a column.
UPDATE sources SET not_before = max(not_before, coalesce((SELECT not_before FROM feeds WHERE source = key), 0));
ALTER TABLE feeds RENAME TO feeds_with_waits;
CREATE TABLE feeds (source TEXT PRIMARY KEY, conditions TEXT NOT NULL);
INSERT INTO feeds SELECT source, conditions FROM feeds_with_waits WHERE conditions IS NOT NULL;
DROP TABLE feeds_with_waits;
