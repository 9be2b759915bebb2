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

-- entries


-- inbox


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


-- calendar


-- The firm's mail template and letterhead, by their SHA-256. The log says which are in use.
CREATE TABLE notice_files (hash TEXT PRIMARY KEY, content BLOB NOT NULL);


-- names
