// Adds the controls. The page is complete without them.

function addButton(parent, text, action) {
  const button = document.createElement("button");
  button.textContent = text;
  button.addEventListener("click", () => action(button));
  parent.append(button);
}

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const fittedBox = new WeakMap();

// The figure grows within its frame, which scrolls. The point `at` stays in place.
function zoom(svg, factor, at) {
  const before = svg.getBoundingClientRect();
  if (!svg.classList.contains("zoomed")) fittedBox.set(svg, before);
  const fitted = fittedBox.get(svg);
  const { width, height } = svg.viewBox.baseVal;
  const most = Math.max(3 * width / fitted.width, 3 * height / fitted.height, 2);
  const scale = clamp((factor * before.width) / fitted.width, 1, most);
  svg.style.setProperty("--width", `${scale * fitted.width}px`);
  svg.style.setProperty("--height", `${scale * fitted.height}px`);
  svg.classList.toggle("zoomed", scale > 1.01);
  const after = svg.getBoundingClientRect();
  svg.parentNode.scrollBy(after.x + ((at.x - before.x) * after.width) / before.width - at.x,
    after.y + ((at.y - before.y) * after.height) / before.height - at.y);
  freezeHeadings();
}

function addZoom(svg, tools) {
  const frame = svg.parentNode;
  const middle = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });
  addButton(tools, "Zoom in", () => zoom(svg, 1.6, middle(frame.getBoundingClientRect())));
  addButton(tools, "Zoom out", () => zoom(svg, 1 / 1.6, middle(frame.getBoundingClientRect())));
  svg.addEventListener("dblclick", (event) => zoom(svg, 1.6, event));
  svg.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoom(svg, event.deltaY < 0 ? 1.25 : 0.8, event);
  }, { passive: false });
  svg.addEventListener("pointermove", (event) => {
    if (event.buttons === 1) frame.scrollBy(-event.movementX, -event.movementY);
  });
}

// Of a block of the alignment: the height of its rows, and where its ruler starts.
const rowsOf = (block) => +block.querySelector("[data-view]").dataset.height;
const topOf = (block) =>
  block.transform.baseVal[0].matrix.f + block.querySelector("[data-frozen=top] > rect").y.baseVal.value;

// Keeps the alignment's names and rulers in view. A ruler goes no further than its block's last row.
function freezeHeadings() {
  const svg = document.querySelector("figure.alignment svg");
  if (!svg) return;
  const frame = svg.parentNode.getBoundingClientRect();
  const corner = pointInSvg(svg, { clientX: frame.left, clientY: Math.max(frame.top, 0) });
  const shift = Math.max(corner.x - svg.viewBox.baseVal.x, 0);
  for (const names of svg.querySelectorAll("[data-frozen=left]")) {
    names.style.setProperty("--shift", `${shift}px 0`);
  }
  for (const ruler of svg.querySelectorAll("[data-frozen=top]")) {
    const block = ruler.parentNode;
    ruler.style.setProperty("--shift", `0 ${clamp(corner.y - topOf(block), 0, rowsOf(block))}px`);
  }
}

// A browser would cut the one tall picture anywhere, so each block is printed as a picture of its own.
function splitAlignment() {
  const svg = document.querySelector("figure.alignment svg");
  const blocks = Array.from(svg?.querySelectorAll("[data-frozen=top]") ?? [], (ruler) => ruler.parentNode);
  for (const [k, block] of blocks.entries()) {
    const { x, y, width } = svg.viewBox.baseVal;
    const top = k === 0 ? y : topOf(block) - 9;
    const height = block.transform.baseVal[0].matrix.f + rowsOf(block) + 9 - top;
    const part = svg.cloneNode(k === 0); // the first has the legend too
    if (k > 0) part.append(block.cloneNode(true));
    part.setAttribute("class", "printed");
    part.setAttribute("viewBox", `${x} ${top} ${width} ${height}`);
    part.setAttribute("height", height);
    svg.parentNode.append(part);
  }
}

function addShadingChoice(figure) {
  const layers = Array.from(figure.querySelectorAll("[data-shading]"));
  const choice = document.createElement("p");
  choice.className = "choice";
  choice.append("Colour by");
  const show = (name) => {
    for (const layer of layers) {
      layer.setAttribute("display", layer.dataset.shading === name ? "inline" : "none");
    }
    for (const button of choice.children) button.disabled = button.textContent === name;
  };
  for (const name of new Set(layers.map((layer) => layer.dataset.shading))) {
    addButton(choice, name, () => show(name));
  }
  figure.before(choice);
  show("confidence");
}

function save(svg, name) {
  const link = document.createElement("a");
  const copy = svg.cloneNode(true);
  for (const glow of copy.querySelectorAll(".glow")) glow.remove();
  const text = new XMLSerializer().serializeToString(copy);
  link.href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  link.download = name.replace(/[^\w.-]+/g, "_").slice(-120) + ".svg";
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

// The brackets come in pieces of three lines: a number, bases and their structure.
function textToCopy(element, name) {
  if (!element.matches("pre")) return element.textContent;
  const pieces = Array.from(element.children, (piece) => piece.textContent.split("\n"));
  const line = (k) => pieces.map((piece) => piece[k]).join("");
  return `>${name}\n${line(1)}\n${line(2)}\n`;
}

function addTools(part, name) {
  for (const figure of part.querySelectorAll("figure")) {
    const svg = figure.querySelector("svg");
    const tools = document.createElement("div");
    figure.querySelector("figcaption").prepend(tools);
    addButton(tools, "Save as SVG", () => save(svg, (name ? name + "-" : "") + figure.className));
    addZoom(svg, tools);
  }
  for (const element of part.querySelectorAll("pre, code, blockquote")) {
    const tools = document.createElement("span");
    element.after(tools);
    addButton(tools, "Copy", async (button) => {
      await navigator.clipboard.writeText(textToCopy(element, name ?? part.querySelector("#chosen h3")?.textContent ?? "consensus"));
      button.textContent = "Copied";
      setTimeout(() => { button.textContent = "Copy"; }, 2000);
    });
  }
}

function showPinInAlignment() {
  const glow = document.querySelector(".alignment .glow.strong") ?? document.querySelector(".alignment .glow");
  glow?.scrollIntoView({ block: "center", inline: "center" });
}

function addChooser() {
  const chosen = document.querySelector("#sequences #chosen");
  if (!chosen) return;
  const first = document.createDocumentFragment();
  first.append(...chosen.childNodes);
  const views = [first, ...Array.from(document.querySelectorAll("template"), (t) => t.content)];
  const headings = views.map((view) => view.querySelector("h3"));

  const select = document.createElement("select");
  select.append(...headings.map(({ textContent: name, className: role }) =>
    new Option(role === "member" ? name : `${name} (${role})`)));
  const label = document.createElement("label");
  label.append("Sequence ", select);
  chosen.before(label);

  const show = () => {
    chosen.replaceChildren(views[select.selectedIndex].cloneNode(true));
    addTools(chosen, headings[select.selectedIndex].textContent);
    pin(pinned.keys.some((key) => key < 0) ? NOTHING : pinned); // a flank is one sequence's alone
  };
  select.addEventListener("change", show);
  show();
}

for (const section of document.querySelectorAll("section:not(#sequences)")) addTools(section);
if (document.querySelector("figure.alignment")) addButton(pinBar, "Show in the alignment", showPinInAlignment);
addButton(pinBar, "Release", () => pin(NOTHING));
document.addEventListener("scroll", freezeHeadings, true);
window.addEventListener("resize", freezeHeadings);
window.addEventListener("beforeprint", splitAlignment);
window.addEventListener("afterprint", () => document.querySelectorAll(".printed").forEach((part) => part.remove()));
addChooser();
document.querySelectorAll("figure.alignment").forEach(addShadingChoice);
document.querySelector("#structure > h2").insertAdjacentHTML("afterend",
  "<p class='hint'>Point at a base, a pair or a helix to find it in every figure; click, tap " +
  "or press Enter to pin it. Double-click or Ctrl-scroll to zoom, and drag to pan.</p>");
