// Holds a click that follows typing until the server has drawn the page for what was typed. See held_clicks.py.

const BUTTON = '[data-testid="stButton"], [data-testid="stDownloadButton"], [data-testid="stPageLink"]';
const ELEMENT = '[data-testid="stElementContainer"]';
const INPUT = `${ELEMENT}, [role="option"], [role="gridcell"]`;
const CANCEL = '[class*="st-key-cancel-"]';
const REFUSAL = '[class*="st-key-refusal-"]';
const WAITING_FOR_A_JOB = '[data-stale="false"] :is([data-testid="stProgress"], [data-testid="stSpinner"])';
const POLL_MS = 40;
const STILL_POINTER_PIXELS = 8;

const all = selector => [...document.querySelectorAll(selector)];
const app = () => document.querySelector('[data-testid="stApp"]').dataset;

// A button is drawn anew when its label changes, so it is found again by its key if it has one.
function nameOf(button) {
    const key = [...button.closest(ELEMENT).classList].find(name => name.startsWith("st-key-"));
    return key ?? button.textContent;
}

class HeldClicks {
    names = [];
    hasNewInput = false;

    constructor() {
        const listen = (type, listener) => window.addEventListener(type, listener, true);
        for (const type of ["input", "keydown", "click"]) listen(type, event => this.noteInput(event.target));
        // What is typed in a frame, such as the grid, raises no event here.
        window.addEventListener("focus", () => (this.hasNewInput ||= all("iframe").length > 0));
        listen("pointerdown", event => (this.press = { name: this.nameToHold(event), x: event.x, y: event.y }));
        listen("pointerup", event => this.onRelease(event));
        listen("click", event => this.onClick(event));
    }

    noteInput(target) {
        this.hasNewInput ||= Boolean(target.closest?.(INPUT) && !target.closest(BUTTON));
    }

    nameToHold(event) {
        const button = event.target.closest?.(BUTTON);
        const isPlainClick = event.isTrusted && event.button === 0 && !event.ctrlKey && !event.metaKey;
        const isBehind = this.hasNewInput || this.names.length > 0;
        return button && isPlainClick && isBehind && !button.closest(CANCEL) ? nameOf(button) : null;
    }

    // Leaving the field redraws the page, which can move the button from under a pointer that is still down.
    onRelease(event) {
        const press = this.press;
        this.press = null;
        if (press?.name && Math.hypot(event.x - press.x, event.y - press.y) < STILL_POINTER_PIXELS) {
            this.hold(press.name);
            this.heldAt = event.timeStamp;
        }
    }

    onClick(event) {
        const name = this.nameToHold(event);
        if (!name) return;
        event.preventDefault();
        event.stopPropagation();
        if (event.timeStamp !== this.heldAt) this.hold(name);
    }

    hold(name) {
        if (this.names.length === 0) {
            this.page = location.pathname;
            this.refusalsSeen = all(REFUSAL).map(refusal => refusal.textContent);
            this.timer = setInterval(() => this.replayIfDrawn(), POLL_MS);
            document.body.classList.add("holding-a-click");
        }
        if (!this.names.includes(name)) this.names.push(name);
        if (this.hasNewInput) {
            this.hasNewInput = false;
            this.sent = `${Date.now()} ${Math.random()}`;
            this.send(this.sent);
        }
    }

    replayIfDrawn() {
        if (app().testConnectionState !== "CONNECTED" || location.pathname !== this.page) return this.forget();
        const hasEnded = app().testScriptState === "notRunning";
        if (this.echoed !== this.sent || !(hasEnded || document.querySelector(WAITING_FOR_A_JOB))) return;

        const unseen = all(REFUSAL).find(refusal => !this.refusalsSeen.includes(refusal.textContent));
        if (unseen) {
            unseen.scrollIntoView({ block: "nearest" });
            return this.forget();
        }
        const button = all(`[data-stale="false"] :is(${BUTTON})`).find(each => nameOf(each) === this.names[0]);
        if (!button && !hasEnded) return;
        this.names.shift();
        button?.querySelector("button, a").click();
        if (this.names.length === 0) this.forget();
    }

    forget() {
        this.names = [];
        clearInterval(this.timer);
        document.body.classList.remove("holding-a-click");
    }
}

export default function ({ data, setStateValue }) {
    const clicks = (window.heldClicks ??= new HeldClicks());
    clicks.echoed = data.token;
    clicks.send = token => setStateValue("token", token);
}
