
// A report. The address says what is showing, so that every place can be linked to and Back works.
/* global header, showTab, showFailingSteps */

const search = document.getElementById("search");
const index = document.getElementById("index");
const figures = [...document.querySelectorAll("#figures figure")];
const entries = [...index.querySelectorAll("a")];
const narrow = matchMedia("(width < 56rem)");
/** The name and the text of each rule, in lower case. */
let searchable;

function filter() {
  searchable ??= figures.map((figure) => figure.querySelector("pre").textContent.toLowerCase());
  const wanted = search.value.trim().toLowerCase();
  const found = new Set();
  for (const [at, figure] of figures.entries()) {
    figure.hidden = !searchable[at].includes(wanted);
    if (!figure.hidden) found.add(`#${figure.id}`);
  }
  for (const entry of entries) entry.hidden = !found.has(entry.getAttribute("href"));
  index.querySelector("[role=status]").textContent = wanted ? `${found.size || "none"} of ${figures.length} rules match` : "";
}

function setSearch(text) {
  if (text === search.value) return;
  search.value = text;
  filter();
}

/** The rule of that name, or else the first with it in its name, or else the first that mentions it. */
function bestMatch() {
  const wanted = search.value.trim().toLowerCase().replace(/^<(.+)>$/, "$1");
  const found = entries.filter((entry) => !entry.hidden);
  const name = (entry) => entry.textContent.toLowerCase();
  return found.find((entry) => name(entry) === wanted) ?? found.find((entry) => name(entry).includes(wanted)) ?? found[0];
}

function addressed() {
  try {
    return document.getElementById(decodeURIComponent(location.hash.slice(1)));
  } catch {
    return null;
  }
}

/** Notes what is showing in the history's entry, for when Back returns to it. */
function remember() {
  const section = document.querySelector("section:not([hidden])");
  // A figure's height is a guess until it has been seen, so the place is counted from the one at the top.
  const landmark = figures.find((figure) => figure.getBoundingClientRect().bottom > header.offsetHeight) ?? section;
  history.replaceState({ tab: section.id, search: search.value, landmark: landmark.id, top: landmark.getBoundingClientRect().top }, "");
}

function follow() {
  const earlier = history.state;
  const target = addressed();
  setSearch(earlier?.search ?? "");
  showTab(earlier?.tab ?? target?.closest("section")?.id ?? "diagrams");
  showFailingSteps();
  const landmark = earlier && document.getElementById(earlier.landmark);
  if (landmark) {
    landmark.scrollIntoView();
    scrollBy(0, landmark.getBoundingClientRect().top - earlier.top);
  } else if (!target || target.matches("section")) {
    scrollTo(0, 0);
  } else {
    target.scrollIntoView({ block: target.matches("li") ? "center" : "start" });
    target.focus({ preventScroll: true });
  }
}

function go(address) {
  remember();
  if (new URL(address, location.href).hash === location.hash) history.replaceState(null, "");
  else location.hash = address;
  follow();
}

document.addEventListener("click", (event) => {
  const target = event.target.closest("[role=tab], a[href]");
  if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (narrow.matches) index.open = false;
  go(target.getAttribute("href") ?? `#${target.getAttribute("aria-controls")}`);
});

search.addEventListener("input", () => {
  showTab("diagrams");
  filter();
  scrollTo(0, 0);
});
search.addEventListener("keydown", ({ key }) => key === "Enter" && bestMatch()?.click());
addEventListener("hashchange", follow);
addEventListener("scrollend", remember);
narrow.addEventListener("change", () => (index.open = !narrow.matches));

history.scrollRestoration = "manual";
index.open = !narrow.matches;
follow();
