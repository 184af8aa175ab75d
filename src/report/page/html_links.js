// Pointing at a base, a pair or a helix lights it in every figure, and gives its numbers. A click,
// a tap or Enter pins it. report/links.h describes the attributes that this reads.
"use strict";

function cached(read) {
  const known = new WeakMap();
  return (element) => known.get(element) ?? known.set(element, read(element)).get(element);
}

function tuples(text, size) {
  const words = text.trim().split(" ");
  return Array.from({ length: Math.floor(words.length / size) }, (_, k) =>
    words.slice(k * size, (k + 1) * size));
}

const placesOf = cached((view) =>
  new Map(tuples(view.dataset.places, 3).map(([key, x, y]) => [key, { x: +x, y: +y }])));

const factsOf = cached((group) => ({
  sites: new Map(tuples(group.dataset.sites, 6).map(([key, number, letter, partner, certainty, own]) =>
    [key, { number, letter, partner, certainty, own: own === "1" }])),
  pairs: new Map(tuples(group.dataset.pairs ?? "", 3).map(([i, j, p]) => [`${i} ${j}`, p])),
}));

const main = document.querySelector("main");
const helixKeys = cached((row) => row.dataset.helix.trim().split(" "));
const helixRows = Array.from(document.querySelectorAll("tr[data-helix]"));
const helixAt = new Map(helixRows.flatMap((row) => helixKeys(row).map((key) => [key, row])));
const helixNamed = new Map(helixRows.map((row) => [row.cells[0].textContent, row]));

// By the element's box, since browsers disagree on how CSS zoom enters getScreenCTM().
function pointInSvg(svg, event) {
  const outer = svg.getBoundingClientRect();
  const inner = svg.viewBox.baseVal;
  const scale = Math.min(outer.width / inner.width, outer.height / inner.height);
  return new DOMPoint(
    inner.x + inner.width / 2 + (event.clientX - outer.left - outer.width / 2) / scale,
    inner.y + inner.height / 2 + (event.clientY - outer.top - outer.height / 2) / scale);
}

function pointInView(view, event) {
  const svg = view.ownerSVGElement;
  const fromSvg = view.getScreenCTM().inverse().multiply(svg.getScreenCTM());
  const { a, b, c, d, e, f } = fromSvg;
  return pointInSvg(svg, event).matrixTransform({ a, b, c, d, e, f });
}

function nearest(view, reach, distance) {
  let found = null;
  for (const [key, place] of placesOf(view)) {
    if (distance(place) < reach) [found, reach] = [key, distance(place)];
  }
  return found;
}

// The likeliest pair among those drawn near the pointer.
function pairNear(view, facts, isNear) {
  let [found, best] = [[], 0];
  for (const [name, probability] of facts.pairs) {
    const [i, j] = name.split(" ").map((key) => placesOf(view).get(key));
    const merit = i && j ? +probability / (0.5 + isNear(i, j, name.split(" "))) : 0;
    if (merit > best) [found, best] = [name.split(" "), merit];
  }
  return found;
}

const arcHeight = (i, j) => 3 + (j.x - i.x) / 4;
const within = (distance, reach) => (distance < reach ? distance : Infinity);

// The keys under the pointer: none, a base's, or a pair's two.
function pointedAt(view, facts, event) {
  const at = pointInView(view, event);
  const kind = view.dataset.view;
  if (kind === "matrix") {
    const [x, y] = [Math.max(at.x, at.y), Math.min(at.x, at.y)];
    return pairNear(view, facts, (i, j) => within(Math.hypot(j.x - x, i.y - y), 6));
  }
  if (kind === "arcs" && (at.y < -9 || at.y > 21)) {
    const height = at.y < 0 ? -9 - at.y : at.y - 21;
    return pairNear(view, facts, (i, j, keys) => {
      if ((facts.sites.get(keys[0]).partner === keys[1]) !== at.y < 0) return Infinity;
      const radius = Math.hypot((2 * at.x - i.x - j.x) / (j.x - i.x), height / arcHeight(i, j));
      return within(Math.abs(radius - 1) * arcHeight(i, j), 3);
    });
  }
  const key = nearest(view, kind === "bases" ? 13 : 4, (place) => {
    if (kind === "bases") return Math.hypot(place.x - at.x, place.y - at.y);
    const beside = kind === "arcs" || (at.y >= place.y && at.y <= place.y + +view.dataset.height);
    return beside ? Math.abs(place.x - at.x) : Infinity;
  });
  return key === null ? [] : [key];
}

function addShape(view, className, d) {
  const path = document.createElementNS(view.namespaceURI, "path");
  path.setAttribute("class", "glow " + className);
  path.setAttribute("d", d);
  view.parentNode.append(path);
}

const ring = ({ x, y }, r) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

function lightView(view, className, keys, pairs) {
  const places = placesOf(view);
  const kind = view.dataset.view;
  const placed = (list) => list.map((key) => places.get(key)).filter(Boolean);
  const spans = pairs.map(placed).filter((ends) => ends.length === 2)
    .map((ends) => ends.sort((a, b) => a.x - b.x));
  const shapes = placed(keys).map((at) =>
    kind === "columns" ? `M${at.x - 3.6} ${at.y}h7.2v${view.dataset.height}h-7.2z`
      : ring(at, kind === "bases" ? 8 : 4));
  for (const [i, j] of kind === "matrix" ? spans : []) {
    shapes.push(ring({ x: j.x, y: i.y }, 6), ring({ x: i.x, y: j.y }, 6));
  }
  for (const [i, j] of kind === "arcs" ? spans : []) {
    shapes.push(`M${i.x} -9A${(j.x - i.x) / 2} ${arcHeight(i, j)} 0 0 1 ${j.x} -9`);
  }
  if (shapes.length > 0) addShape(view, className, shapes.join(""));
}

function describeSite(facts, key) {
  const { number, letter } = facts.sites.get(key);
  return number === "0" ? `${letter} (not in the reference)` : `${letter}${number}`;
}

function describePair(group, keys) {
  const { sites, pairs } = factsOf(group);
  const { partner, certainty, own } = sites.get(keys[0]);
  const overall = pairs.get(keys.join(" ")) ?? pairs.get(`${keys[1]} ${keys[0]}`) ?? certainty;
  if (partner !== keys[1] || !group.closest("#sequences")) return `probability ${overall}`;
  if (own) return `its own pair, probability ${overall}`;
  const raised = overall === certainty ? "" : `; ${overall} with this sequence's own folding`;
  return `conserved with probability ${certainty}${raised}`;
}

function describe(group, keys, helix) {
  const facts = factsOf(group);
  const lines = [];
  const names = keys.map((key) => describeSite(facts, key));
  if (keys.length === 1) {
    lines.push(`${names[0]}: unpaired, probability ${facts.sites.get(keys[0]).certainty}`);
  } else if (keys.length === 2) {
    lines.push(`${names.join(" with ")}: ${describePair(group, keys)}`);
  }
  if (helix) {
    const [name, , , pairs, covarying, probability, p] = Array.from(helix.cells, (c) => c.textContent);
    lines.push(`${name}: probability ${probability}; ${covarying} of ${pairs} pairs covary; p = ${p}`);
  }
  return lines.join("\n");
}

// A row of the table, or a label in a figure. A sequence may be called P1 too.
function helixOf(element) {
  const isLabel = element.matches(":is(.consensus, .dot-plot, .alignment [data-frozen=top]) text");
  if (!isLabel) return element.closest("tr[data-helix]");
  return helixNamed.get(element.textContent) ?? helixNamed.get(element.textContent.replace(/'$/, ""));
}

// A target is what can be lit: up to two keys, a helix, and the words for them.
function targetOf(group, found, named) {
  const partner = found.length === 1 ? factsOf(group).sites.get(found[0]).partner : found[1];
  const keys = found.length === 1 && partner !== found[0] ? [found[0], partner] : found;
  const inConsensus = keys.length === 2 && factsOf(main).sites.get(keys[0])?.partner === keys[1];
  const helix = named ?? (inConsensus ? helixAt.get(keys[0]) : null);
  return { keys, helix, text: describe(group, keys, helix) };
}

const NOTHING = targetOf(main, []);

function targetUnder(event) {
  const named = helixOf(event.target);
  if (named || event.target.closest("[data-frozen=left]")) return targetOf(main, [], named);
  const figure = event.target.closest("[data-frozen=top], svg");
  for (const view of figure?.querySelectorAll("[data-view]") ?? []) {
    const group = view.closest("[data-sites]");
    const keys = pointedAt(view, factsOf(group), event);
    if (keys.length > 0) return targetOf(group, keys);
  }
  return NOTHING;
}

function light({ keys, helix }) {
  const whole = helix ? helixKeys(helix) : [];
  const helixPairs = whole.map((key) => [key, factsOf(main).sites.get(key).partner]);
  for (const old of document.querySelectorAll(".glow")) old.remove();
  for (const row of helixRows) row.classList.toggle("lit", row === helix);
  for (const view of document.querySelectorAll("[data-view]")) {
    lightView(view, "faint", whole, view.dataset.view === "matrix" ? helixPairs : []);
    lightView(view, "strong", keys, keys.length === 2 ? [keys] : []);
  }
}

document.body.insertAdjacentHTML("beforeend",
  "<div id='tip' hidden></div><div id='pin' role='status' hidden><span></span></div>");
const [tip, pinBar] = document.querySelectorAll("#tip, #pin");
let [pointed, pinned, pressed] = [NOTHING, NOTHING, null];

function pin(target) {
  pinned = target;
  pinBar.firstChild.textContent = target.text;
  pinBar.hidden = target.text === "";
  light(target);
}

function togglePin(target) {
  if (target.text !== "") pin(target.text === pinned.text ? NOTHING : target);
}

function follow(event) {
  const target = event.pointerType === "touch" ? NOTHING : targetUnder(event);
  if (pinned === NOTHING && target.text !== pointed.text) light(target);
  pointed = target;
  tip.textContent = target.text;
  tip.hidden = target.text === "";
  const { clientWidth, clientHeight } = document.documentElement;
  const fitsBelow = event.clientY + 18 + tip.offsetHeight <= clientHeight;
  tip.style.left = `${Math.max(Math.min(event.clientX + 14, clientWidth - tip.offsetWidth - 4), 0)}px`;
  tip.style.top = `${event.clientY + (fitsBelow ? 18 : -10 - tip.offsetHeight)}px`;
}

for (const row of helixRows) row.tabIndex = 0;
document.addEventListener("wheel", () => { tip.hidden = true; });
document.addEventListener("pointerdown", (event) => { pressed = event; });
document.addEventListener("click", (event) => {
  const dragged = Math.hypot(event.clientX - pressed?.clientX, event.clientY - pressed?.clientY) > 8;
  if (!dragged) togglePin(targetUnder(event));
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") pin(NOTHING);
  if (event.key !== "Enter" || event.target.matches("a, button, select")) return;
  const focused = helixOf(event.target);
  togglePin(focused ? targetOf(main, [], focused) : pointed);
});
document.addEventListener("pointermove", follow);
