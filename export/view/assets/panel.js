
// The editor's panel. Everything that it shows comes from the server, and what is not up to date is taken away.
/* global header, tabs, showTab, showFailingSteps */

const editor = acquireVsCodeApi();
const input = document.getElementById("sentence");
const notice = document.getElementById("notice");
/** What VS Code keeps over a reload. */
const state = { tab: "diagrams", kind: undefined, sentence: "", uri: undefined, ...editor.getState() };
/** The HTML in each element. One that would not change is left alone, and keeps its focus and its step. */
const shown = new Map();
/** How long a verdict may outlast the sentence that it is about, in milliseconds. */
const GRACE = 250;

let outdating;
/** The document, its version and the rule at the cursor, when the panel last scrolled to that rule. */
let revealed;
let isPointerDown = false;
/** A message that came during a click. Replacing what is being clicked would lose the click. */
let deferred;

function ask() {
  editor.setState(state);
  editor.postMessage({ tab: state.tab, kind: state.kind, sentence: state.sentence });
}

function fill(id, html) {
  if (shown.get(id) === html) return;
  shown.set(id, html);
  const element = document.getElementById(id);
  const offsets = [...element.querySelectorAll(".scroll")].map((box) => [box.scrollLeft, box.scrollTop]);
  element.innerHTML = html;
  for (const [at, box] of element.querySelectorAll(".scroll").entries()) {
    if (offsets[at]?.some(Boolean)) box.scrollTo(...offsets[at]);
  }
}

function selectTab(id) {
  if (id === state.tab) return;
  state.tab = id;
  revealed = undefined;
  showTab(id);
  scrollTo(0, 0);
  ask();
}

function setSentence(sentence) {
  state.sentence = sentence;
  outdating ??= setTimeout(() => fill("parse", '<p class="aside">Parsing…</p>'), GRACE);
  ask();
}

function markCurrent(current) {
  for (const element of document.querySelectorAll("[data-rule]")) {
    if (element.dataset.rule === current) element.setAttribute("aria-current", "true");
    else element.removeAttribute("aria-current");
  }
}

function revealCurrent() {
  const inView = (element) => {
    const { top, bottom } = element.getBoundingClientRect();
    return bottom > header.offsetHeight && top < innerHeight;
  };
  const all = [...document.querySelectorAll("section:not([hidden]) [data-rule][aria-current]")];
  (all.find(inView) ?? all[0])?.scrollIntoView({ block: "nearest" });
  document.querySelector("section:not([hidden]) .grid [aria-current] .clash")?.scrollIntoView({ block: "nearest", inline: "nearest" });
}

function showViews({ views: { current, ...views }, sentence, uri, version }) {
  // The answer to what has been typed since is on its way.
  if (sentence !== state.sentence) return;
  clearTimeout(outdating);
  outdating = undefined;
  state.uri = uri;
  editor.setState(state);
  for (const id of new Set([...shown.keys(), ...Object.keys(views)])) fill(id, views[id] ?? "");
  markCurrent(current);
  showFailingSteps();
  // A change of focus moves nothing: only the cursor going to another rule, or typing, does.
  const place = `${uri} ${version} ${current}`;
  if (place !== revealed && state.tab in views) {
    revealed = place;
    revealCurrent();
  }
}

function receive(message) {
  if (isPointerDown) {
    deferred = message;
    return;
  }
  deferred = undefined;
  notice.hidden = !message.notice;
  if (message.notice) {
    clearTimeout(outdating);
    outdating = revealed = undefined;
    notice.querySelector("span").textContent = message.notice;
    notice.querySelector("button").hidden = !message.canRestart;
    for (const id of shown.keys()) fill(id, "");
  } else {
    showViews(message);
  }
}

function releasePointer() {
  // After the click that follows.
  setTimeout(() => {
    isPointerDown = false;
    if (deferred) receive(deferred);
  });
}

addEventListener("message", ({ data }) => (data.views || data.notice) && receive(data));
addEventListener("pointerdown", () => (isPointerDown = true));
for (const end of ["pointerup", "pointercancel", "contextmenu", "blur"]) addEventListener(end, releasePointer);
addEventListener("pointermove", ({ buttons }) => isPointerDown && buttons === 0 && releasePointer());
input.addEventListener("input", () => setSentence(input.value));
notice.querySelector("button").addEventListener("click", () => editor.postMessage({ restart: true }));

document.addEventListener("click", (event) => {
  const target = event.target.closest("[role=tab], [data-source], [data-sentence], [data-kind]");
  if (!target) return;
  if (target.dataset.source) {
    editor.postMessage({ source: target.dataset.source });
  } else if (target.dataset.kind) {
    state.kind = target.dataset.kind;
    ask();
  } else if (tabs.includes(target)) {
    selectTab(target.getAttribute("aria-controls"));
  } else {
    input.value = target.textContent;
    input.focus();
    setSentence(input.value);
  }
});

document.addEventListener("keydown", ({ target, key }) => {
  if (key === "Enter" && target.dataset.source) editor.postMessage({ source: target.dataset.source });
});

input.value = state.sentence;
showTab(state.tab);
ask();
