// The browser's half of autosave.py: it keeps each project in IndexedDB, and offers it to every new session.
// A record is {key, name, text, files, saved, revision}. Files are kept once, by their SHA-256, as Base64.

const COOKIE = "dst_has_project=1; path=/; max-age=31536000; SameSite=Strict";
const TAB_KEY = "dst-project";
const PATIENCE_MS = 8000;
const CURE = "Use Project > Download the project file before you close or reload this tab.";
const NOTICES = {
    full: `This browser's storage is full, so your latest changes are not kept. ${CURE} Deleting other projects there makes room.`,
    blocked: `This browser does not let the page keep your work. ${CURE}`,
    copied: "This project is also open in another tab, so this tab now keeps a copy of its own.",
    slow: "Your project is slow to open. You can wait, or leave it in the Project menu and start a new one.",
    offline: "The connection to Luminaire DST is lost, so this page is paused. It carries on when the server is back.",
};

const randomName = () => crypto.getRandomValues(new Uint32Array(3)).join("-");
const pause = ms => new Promise(resolve => setTimeout(resolve, ms));
const app = () => document.querySelector('[data-testid="stApp"]');
const result = request => new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
});

/** The way out of a project that the server cannot take. */
function startAfresh() {
    sessionStorage.setItem(TAB_KEY, randomName());
    location.reload();
}

/** Show or remove one of NOTICES. */
function notice(kind, shown = true) {
    const present = document.getElementById(`dst-notice-${kind}`);
    if (!shown) present?.remove();
    if (!shown || present) return;
    const box = Object.assign(document.createElement("div"), {id: `dst-notice-${kind}`, className: "dst-notice"});
    box.setAttribute("role", "alert");
    box.append(NOTICES[kind]);
    const button = kind === "slow"
        ? {textContent: "Start a new project", onclick: startAfresh}
        : {textContent: "Close", onclick: () => box.hidden = true};
    if (kind !== "offline") box.append(Object.assign(document.createElement("button"), button));
    document.body.append(box);
}

/** Run `work(projects, files)` as one transaction, so that a record is never without its files. */
async function transact(mode, work) {
    const opening = indexedDB.open("luminaire-dst", 1);
    opening.onupgradeneeded = () => {
        opening.result.createObjectStore("projects", {keyPath: "key"});
        opening.result.createObjectStore("files");
    };
    const database = await Promise.race([result(opening), pause(PATIENCE_MS)]);
    if (!database) throw new Error("the store does not open");
    const transaction = database.transaction(["projects", "files"], mode);
    const done = new Promise((resolve, reject) => {
        transaction.oncomplete = resolve;
        transaction.onabort = () => reject(transaction.error);
    });
    done.catch(() => {});
    try {
        const value = await work(transaction.objectStore("projects"), transaction.objectStore("files"));
        await done;
        return value;
    } catch (error) {
        try { transaction.abort(); } catch { /* it has ended already */ }
        throw transaction.error ?? error;
    } finally {
        database.close();
    }
}

async function dropUnusedFiles(projects, files) {
    const used = new Set((await result(projects.getAll())).flatMap(record => record.files));
    for (const name of await result(files.getAllKeys())) if (!used.has(name)) files.delete(name);
}

const newestFirst = async projects => (await result(projects.getAll())).sort((a, b) => b.saved - a.saved);

/** The record of this key, or for null the newest, with its files' contents. */
const load = key => transact("readonly", async (projects, files) => {
    const record = key ? await result(projects.get(key)) : (await newestFirst(projects))[0];
    const contents = new Map();
    for (const name of record?.files ?? []) contents.set(name, await result(files.get(name)));
    return record && {record, contents};
});

function keyOfTab() {
    try { return sessionStorage.getItem(TAB_KEY); } catch { return null; }
}

/** This tab's project. Its messages are handled one at a time, in order. */
class Store {
    session = null;
    count = 0;
    branch = 0;
    offer = null;  // sent, and not yet taken
    key = null;
    revision = 0;  // of the record as this tab last read or wrote it; 0 for none
    shared = false;  // whether another tab had the record first
    project = null;  // the latest from the server, which outlives a session even where nothing can be stored
    contents = new Map();
    keptText = null;
    failure = null;
    queue = Promise.resolve();
    pending = 0;
    slowTimer = null;

    constructor() {
        let connected = true;
        new MutationObserver(() => {
            const now = app().dataset.testConnectionState === "CONNECTED";
            if (now === connected) return;
            connected = now;
            notice("offline", !now);
            for (const part of document.querySelectorAll('[data-testid="stMain"], [data-testid="stSidebar"]')) {
                part.inert = !now;
            }
            if (now) this.send("rerun", randomName());  // the session may be gone, and with it what the page shows
        }).observe(app(), {attributeFilter: ["data-test-connection-state"]});
        addEventListener("beforeunload", event => {
            if (this.failure && this.project && this.project.text !== this.keptText) event.preventDefault();
        });
    }

    inTurn(work) {
        document.body.dataset.dstSaving = ++this.pending;
        this.queue = this.queue.then(work).catch(console.error).finally(() => {
            if (!--this.pending) delete document.body.dataset.dstSaving;
        });
        return this.queue;
    }

    /** The message that begins each whole run. */
    link(message, send) {
        this.send = send;
        this.inTurn(async () => {
            if (message.session !== this.session) {
                if (await this.meet(message)) return;
            }
            if (message.count <= this.count) return;
            if (this.offer && message.offer !== this.offer.name) {
                this.count = message.count;
                return this.sendWhenIdle("offer", this.offer);
            }
            await this.receive(message);
            if (message.asks === "rerun") await this.sendWhenIdle("rerun", randomName());
        });
    }

    /** A change made since the run began. */
    post(message) {
        this.inTurn(() => {
            const awaited = !this.offer || message.offer === this.offer.name;
            if (message.session === this.session && message.count > this.count && awaited) return this.receive(message);
        });
    }

    /** Greet a new session. True if it was made an offer. */
    async meet(message) {
        const afterLoad = this.session === null;
        Object.assign(this, {session: message.session, count: 0, branch: 0});
        if (afterLoad) await this.takeUp(keyOfTab());
        if (!this.project && !message.asks) return false;
        this.count = message.count;
        await this.makeOffer(afterLoad || (this.offer?.after_load ?? false));
        return true;
    }

    async takeUp(key) {
        const found = await load(key).catch(error => this.fail(error));
        await this.moveTo(found?.record.key ?? key ?? randomName());
        if (found) {
            const {name, text, files, revision} = found.record;
            Object.assign(this, {project: {name, text, files}, contents: found.contents, keptText: text, revision});
        }
    }

    /** Make `key` this tab's record. Locks need HTTPS or a local address; elsewhere revisions alone keep tabs apart. */
    async moveTo(key) {
        Object.assign(this, {key, revision: 0, keptText: null});
        try { sessionStorage.setItem(TAB_KEY, key); } catch { /* a reload then opens the newest project */ }
        this.unlock?.();
        this.shared = await new Promise(resolve => {
            if (!navigator.locks) return resolve(false);
            navigator.locks.request(`dst-${key}`, {ifAvailable: true}, lock => {
                resolve(!lock);
                return lock && new Promise(unlock => this.unlock = unlock);
            }).catch(() => resolve(false));
        });
    }

    makeOffer(afterLoad) {
        const files = (this.project?.files ?? []).map(name => [name, this.contents.get(name)]);
        this.offer = {name: randomName(), text: this.project?.text ?? null, files, after_load: afterLoad};
        this.branch = 0;
        this.slowTimer ??= setTimeout(() => notice("slow"), 2 * PATIENCE_MS);
        return this.sendWhenIdle("offer", this.offer);
    }

    /** Only a run that finishes makes the browser forget the widgets that it did not draw. */
    async sendWhenIdle(name, value) {
        const until = Date.now() + PATIENCE_MS;
        while (app().dataset.testScriptState !== "notRunning" && Date.now() < until) await pause(10);
        this.send(name, value);
    }

    async receive({count, branch, project, files, untouched}) {
        Object.assign(this, {count, offer: null});
        clearTimeout(this.slowTimer);
        this.slowTimer = null;
        notice("slow", false);
        if (!project) return;
        if (branch !== this.branch) {
            this.branch = branch;
            await this.moveTo(randomName());
        }
        for (const [name, data] of Object.entries(files)) this.contents.set(name, data);
        const lacking = project.files.filter(name => !this.contents.has(name));
        if (lacking.length) return this.sendWhenIdle("lacks", lacking);
        this.project = project;
        this.contents = new Map(project.files.map(name => [name, this.contents.get(name)]));
        if (untouched && (this.shared || !this.revision) && !this.failure) this.keptText = project.text;
        if (project.text !== this.keptText) await this.write().catch(error => this.fail(error));
    }

    async write() {
        try { document.cookie = COOKIE; } catch { /* the project then arrives after the page */ }
        if (this.shared || !await this.writeRecord()) {
            await this.moveTo(randomName());
            await this.writeRecord();
            notice("copied");
        }
        Object.assign(this, {keptText: this.project.text, revision: this.revision + 1, failure: null});
        notice("full", false);
        notice("blocked", false);
    }

    /** False, with nothing written, if another tab has changed the record. */
    writeRecord() {
        return transact("readwrite", async (projects, files) => {
            const before = await result(projects.get(this.key));
            if (before && before.revision !== this.revision) return false;
            const present = new Set(await result(files.getAllKeys()));
            for (const [name, data] of this.contents) if (!present.has(name)) files.put(data, name);
            projects.put({...this.project, key: this.key, saved: Date.now(), revision: this.revision + 1});
            if (before?.files.some(name => !this.contents.has(name))) await dropUnusedFiles(projects, files);
            return true;
        });
    }

    fail(error) {
        this.failure = error?.name === "QuotaExceededError" ? "full" : "blocked";
        notice(this.failure);
    }

    /** For the Project menu: whether the work is kept, and the other projects. */
    async shelf() {
        await this.queue;
        const records = await transact("readonly", newestFirst).catch(() => []);
        return {problem: NOTICES[this.failure], others: records.filter(record => record.key !== this.key)};
    }

    open(key) {
        return this.inTurn(async () => {
            await this.takeUp(key);
            await this.makeOffer(false);
        });
    }

    remove(key) {
        return this.inTurn(async () => {
            await transact("readwrite", (projects, files) => {
                projects.delete(key);
                return dropUnusedFiles(projects, files);
            });
            if (this.failure && this.project) await this.write().catch(error => this.fail(error));
        });
    }
}

export default function ({data: [heading], setTriggerValue}) {
    window.dstStore ??= new Store();
    window.dstStore.link(heading, setTriggerValue);
    for (const message of window.dstEarlyPosts?.splice(0) ?? []) window.dstStore.post(message);
}
