// What the panel and a report share: tabs, stepping through a trace, and explaining a cell.
/* exported showTab, showFailingSteps */
"use strict";

const tabs = [...document.querySelectorAll("[role=tab]")];
const header = document.querySelector("header");

/** Shows the section with this id, and hides the others. */
function showTab(id) {
  for (const tab of tabs) {
    const isSelected = tab.getAttribute("aria-controls") === id;
    tab.setAttribute("aria-selected", String(isSelected));
    tab.tabIndex = isSelected ? 0 : -1;
    document.getElementById(tab.getAttribute("aria-controls")).hidden = !isSelected;
  }
}

/** Scrolls `box`, and nothing around it, if `element` is out of view or near an edge. */
function keepInView(box, element) {
  const [outer, inner] = [box.getBoundingClientRect(), element.getBoundingClientRect()];
  const margin = 32;
  if (inner.left < outer.left || inner.right > outer.right) {
    box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
  }
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin) {
    box.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  }
}

function step(run, move) {
  const trace = run.querySelector(".trace");
  const rows = [...trace.querySelectorAll("tbody tr")];
  const old = rows.findIndex((row) => row.hasAttribute("aria-current"));
  const wanted = { first: 0, back: old - 1, next: old + 1, last: rows.length - 1 }[move];
  const now = Math.max(0, Math.min(rows.length - 1, wanted));
  rows[old]?.removeAttribute("aria-current");
  rows[now].setAttribute("aria-current", "step");
  keepInView(trace, rows[now]);
  const skipped = Number(trace.dataset.skipped);
  const action = rows[now].cells[2].textContent;
  run.querySelector(".steps [role=status]").textContent = `Step ${skipped + now + 1} of ${skipped + rows.length} · ${action}`;

  const nodes = [...run.querySelectorAll("[data-step]")];
  for (const node of nodes) {
    node.classList.toggle("ahead", Number(node.dataset.step) > now);
    node.classList.toggle("now", Number(node.dataset.step) === now);
  }
  // Entering an option or a repetition is a step with no node.
  const latest = nodes.findLast((node) => Number(node.dataset.step) <= now);
  if (latest) keepInView(latest.closest(".tree"), latest.firstElementChild);
}

/** A rejected sentence opens at the step that fails. */
function showFailingSteps() {
  for (const row of document.querySelectorAll(".trace:not(:has([aria-current])) .failed")) {
    if (row.checkVisibility()) step(row.closest(".run"), "last");
  }
}

function explainCell({ target }) {
  const entry = target.closest?.(".entry[title]");
  if (entry) document.getElementById("why").textContent = entry.title;
}

document.addEventListener("pointerover", explainCell);
document.addEventListener("focusin", explainCell);

document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-move]");
  if (!button) return;
  const run = button.closest(".run");
  step(run, button.dataset.move);
  run.querySelector(".steps + .tree")?.scrollIntoView({ block: "nearest" });
});

document.addEventListener("keydown", ({ target, key }) => {
  const shift = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (shift && tabs.includes(target)) {
    const tab = tabs.at((tabs.indexOf(target) + shift) % tabs.length);
    tab.click();
    tab.focus();
  } else if (shift && target.dataset.move) {
    target.parentElement.querySelector(`[data-move=${shift < 0 ? "back" : "next"}]`).click();
  }
});

// Headings stick below the header, whose height depends on how it wraps.
function measureHeader() {
  const height = getComputedStyle(header).position === "sticky" ? header.offsetHeight : 0;
  document.documentElement.style.setProperty("--header", `${height}px`);
}
measureHeader();
new ResizeObserver(measureHeader).observe(header);
