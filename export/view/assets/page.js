// Switches views, follows links to the source, and steps through traces. Everything shown comes from the server.
"use strict";

const editor = typeof acquireVsCodeApi === "function" ? acquireVsCodeApi() : undefined;
const tabs = [...document.querySelectorAll("[role=tab]")].filter((tab) => tab.offsetParent !== null);
const sentence = document.getElementById("sentence");
const shown = new Map();

function select(id) {
  for (const tab of tabs) {
    const isSelected = tab.getAttribute("aria-controls") === id;
    tab.setAttribute("aria-selected", String(isSelected));
    tab.tabIndex = isSelected ? 0 : -1;
    document.getElementById(tab.getAttribute("aria-controls")).hidden = !isSelected;
  }
  scrollTo(0, 0);
  revealCurrent();
}

function revealCurrent() {
  document.querySelector("section:not([hidden], #try) [aria-current]")?.scrollIntoView({ block: "nearest" });
}

function goToSource(source) {
  if (editor) {
    editor.postMessage({ source });
    return;
  }
  select("source");
  const line = document.querySelectorAll("#source li")[Number.parseInt(source, 10)];
  line?.focus();
  line?.scrollIntoView({ block: "center" });
}

function step(run, move) {
  const rows = [...run.querySelectorAll(".trace tbody tr")];
  const old = rows.findIndex((row) => row.hasAttribute("aria-current"));
  const wanted = { first: 0, back: old - 1, next: old + 1, last: rows.length - 1 }[move];
  const now = Math.max(0, Math.min(rows.length - 1, wanted));
  rows[old]?.removeAttribute("aria-current");
  rows[now].setAttribute("aria-current", "step");
  const trace = run.querySelector(".trace");
  trace.scrollTop = rows[now].offsetTop - trace.clientHeight / 2;
  run.querySelector(".steps [role=status]").textContent = `Step ${now + 1} of ${rows.length} · ${rows[now].cells[2].textContent}`;
  for (const node of run.querySelector(".tree")?.querySelectorAll("[data-step]") ?? []) {
    node.classList.toggle("ahead", Number(node.dataset.step) > now);
    node.classList.toggle("now", Number(node.dataset.step) === now);
  }
}

document.addEventListener("click", (event) => {
  const target = event.target.closest("[role=tab], [data-source], [data-move]");
  if (!target) return;
  event.preventDefault();
  if (target.dataset.source) goToSource(target.dataset.source);
  else if (target.dataset.move) step(target.closest(".run"), target.dataset.move);
  else select(target.getAttribute("aria-controls"));
});

document.addEventListener("keydown", (event) => {
  const { target, key } = event;
  const shift = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (key === "Enter" && target.matches("g[data-source]")) {
    goToSource(target.dataset.source);
  } else if (shift && tabs.includes(target)) {
    const tab = tabs.at((tabs.indexOf(target) + shift) % tabs.length);
    select(tab.getAttribute("aria-controls"));
    tab.focus();
  } else if (shift && target.dataset.move) {
    step(target.closest(".run"), shift < 0 ? "back" : "next");
  }
});

if (editor) {
  sentence.addEventListener("input", () => editor.postMessage({ sentence: sentence.value }));
  addEventListener("message", ({ data }) => {
    for (const [id, html] of Object.entries(data.views ?? {})) {
      // A view that is left alone keeps its focus and its place in the trace.
      if (shown.get(id) !== html) document.getElementById(id).innerHTML = html;
      shown.set(id, html);
    }
    revealCurrent();
  });
  editor.postMessage({ sentence: "" });
}
select("diagrams");
