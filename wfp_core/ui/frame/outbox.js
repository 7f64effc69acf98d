// Holds each edit from a grid until Python says that it is settled, and sends it again after any break.
// Edits are kept in localStorage, one key each, so they outlive a reload and two tabs never write to one key.
const PREFIX = "planner edit ";
const FIRST_PATIENCE_MS = 5000, LONGEST_PATIENCE_MS = 60000;

class Outbox {
  tab = crypto.getRandomValues(new Uint32Array(2)).join("-");
  count = 0;
  edits = new Map();
  // The ids of the edits that wait for the user's word, and of those that localStorage would not take.
  asked = new Set();
  onlyInMemory = new Set();
  answer = {};
  patience = FIRST_PATIENCE_MS;
  notice = document.body.appendChild(Object.assign(document.createElement("div"), {id: "unsaved", role: "status"}));
  app = document.querySelector('[data-testid="stApp"]');
  // On a lost connection Streamlit opens a dialog, which would end the cell that is being typed and swallow the next.
  dialogCloser = new MutationObserver(() => document.querySelector('section[role="dialog"] > [aria-label="Close"]')?.click());

  constructor() {
    for (const edit of this.leftBehind()) this.edits.set(edit.id, edit);
    new MutationObserver(() => this.followConnection()).observe(this.app, {attributeFilter: ["data-test-connection-state"]});
    window.addEventListener("storage", event => {
      const isSettledElsewhere = event.key?.startsWith(PREFIX) && event.newValue === null;
      if (isSettledElsewhere && this.edits.delete(event.key.slice(PREFIX.length))) this.send(true);
    });
    window.addEventListener("beforeunload", event => this.onlyInMemory.size && event.preventDefault());
  }

  leftBehind() {
    try {
      const held = Object.keys(localStorage).filter(key => key.startsWith(PREFIX)).map(key => JSON.parse(localStorage[key]));
      return held.sort((a, b) => a.madeAt - b.madeAt);
    } catch {
      return [];
    }
  }

  isConnected() {
    return this.app.dataset.testConnectionState === "CONNECTED";
  }

  followConnection() {
    document.body.toggleAttribute("data-offline", !this.isConnected());
    if (this.isConnected()) this.dialogCloser.disconnect();
    else this.dialogCloser.observe(document.body, {childList: true, subtree: true});
    this.send();
  }

  isSending() {
    return [...this.edits.keys()].some(id => !this.asked.has(id));
  }

  revisionOf(scenario) {
    return scenario === this.answer.scenario ? this.answer.revision : 0;
  }

  // It takes JSON, because an object from the grid's frame would keep that frame alive.
  add(json) {
    this.lastMadeAt = Math.max(Date.now(), (this.lastMadeAt ?? 0) + 1);
    const edit = {...JSON.parse(json), id: `${this.tab}.${++this.count}`, madeAt: this.lastMadeAt};
    this.edits.set(edit.id, edit);
    try {
      localStorage.setItem(PREFIX + edit.id, JSON.stringify(edit));
    } catch {
      this.onlyInMemory.add(edit.id);
    }
    this.send();
  }

  // Sending breaks off the page's run, so each wait for an answer is longer than the last.
  send(always = false) {
    clearTimeout(this.retry);
    if (this.isConnected() && (always || this.edits.size)) {
      this.setStateValue("edits", [...this.edits.values()]);
      this.retry = setTimeout(() => {
        this.patience = Math.min(2 * this.patience, LONGEST_PATIENCE_MS);
        if (this.isSending()) this.send();
      }, this.patience);
    }
    this.tell();
  }

  hear(answer) {
    const wereAsked = answer.settled.filter(id => this.asked.has(id));
    this.answer = answer;
    this.asked = new Set(answer.asked);
    for (const id of answer.settled) {
      if (this.edits.delete(id) && !this.onlyInMemory.delete(id)) localStorage.removeItem(PREFIX + id);
    }
    // Streamlit repeats the last thing sent to a restarted server, which would not know what the user had discarded.
    if (wereAsked.length) this.send(true);
    if (!this.isSending()) this.patience = FIRST_PATIENCE_MS;
    this.tell();
    window.dispatchEvent(new Event("outbox answered"));
  }

  tell() {
    document.body.toggleAttribute("data-unsaved", this.edits.size > 0);
    this.notice.textContent = this.sentence();
    this.notice.hidden = !this.notice.textContent;
  }

  sentence() {
    const size = this.edits.size, changes = size === 1 ? "1 change is" : `${size} changes are`;
    const kept = this.onlyInMemory.size ? "Keep this tab open" : `This browser keeps ${size === 1 ? "it" : "them"}`;
    if (this.isConnected()) {
      if (!size) return "";
      if (this.answer.hasFailed) return `${changes} not saved. ${kept} until the library can be written.`;
      return this.isSending() ? "Saving…" : `${changes} not saved yet. Answer the question at the top of the page.`;
    }
    if (size) return `Not connected, so ${changes} not saved yet. ${kept} until the planner is back.`;
    const typing = document.querySelector(".st-key-grid") ? " This browser keeps what you type in the table." : "";
    return `Not connected. If the planner was stopped, start it again.${typing}`;
  }
}

export default function ({data, setStateValue}) {
  const isNew = !window.plannerOutbox, outbox = window.plannerOutbox ??= new Outbox();
  outbox.setStateValue = setStateValue;
  outbox.hear(data);
  if (isNew) outbox.send();
}
