// Adds the controls. The page is complete without them.

function addButton(parent, text, action) {
  const button = document.createElement("button");
  button.textContent = text;
  button.addEventListener("click", () => action(button));
  parent.append(button);
}

const wholeView = cached((svg) => svg.getAttribute("viewBox").split(" ").map(Number));

// Keeps `centre` in place, and the view within the figure.
function setView(svg, factor, centre, shift = { x: 0, y: 0 }) {
  const [left, top, fullWidth, fullHeight] = wholeView(svg);
  const now = svg.viewBox.baseVal;
  const width = Math.min(Math.max(now.width / factor, 40), fullWidth);
  const height = (width * fullHeight) / fullWidth;
  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  const x = centre.x - ((centre.x - now.x) * width) / now.width + shift.x;
  const y = centre.y - ((centre.y - now.y) * height) / now.height + shift.y;
  svg.setAttribute("viewBox", [clamp(x, left, left + fullWidth - width),
    clamp(y, top, top + fullHeight - height), width, height].join(" "));
  svg.classList.toggle("zoomed", width < fullWidth);
}

function addZoom(svg, caption) {
  const middle = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });
  wholeView(svg);
  addButton(caption, "Zoom in", () => setView(svg, 1.6, middle(svg.viewBox.baseVal)));
  addButton(caption, "Zoom out", () => setView(svg, 1 / 1.6, middle(svg.viewBox.baseVal)));
  svg.addEventListener("dblclick", (event) => setView(svg, 1.6, pointInSvg(svg, event)));
  svg.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    setView(svg, event.deltaY < 0 ? 1.25 : 0.8, pointInSvg(svg, event));
  }, { passive: false });
  let held = null;
  svg.addEventListener("pointerdown", (event) => { held = pointInSvg(svg, event); });
  svg.addEventListener("pointermove", (event) => {
    if (event.buttons !== 1 || held === null || !svg.classList.contains("zoomed")) return;
    const at = pointInSvg(svg, event);
    setView(svg, 1, at, { x: held.x - at.x, y: held.y - at.y });
  });
}

function addShadingChoice(figure) {
  const layers = Array.from(figure.querySelectorAll("[data-shading]"));
  const choice = document.createElement("p");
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
  copy.setAttribute("viewBox", wholeView(svg).join(" "));
  for (const glow of copy.querySelectorAll(".glow")) glow.remove();
  const text = new XMLSerializer().serializeToString(copy);
  link.href = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  link.download = name.replace(/[^\w.-]+/g, "_").slice(-120) + ".svg";
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

function addFigureButtons(figure, prefix) {
  const svg = figure.querySelector("svg");
  const caption = figure.querySelector("figcaption");
  const name = prefix + figure.className;
  addButton(caption, "Save as SVG", () => save(svg, name));
  addZoom(svg, caption);
  const shrunk = svg.getBoundingClientRect().width < 0.95 * svg.getAttribute("width");
  if (shrunk) {
    addButton(caption, "Enlarge", (button) => {
      button.textContent = figure.classList.toggle("enlarged") ? "Fit" : "Enlarge";
    });
  }
}

function addChooser() {
  const chosen = document.getElementById("chosen");
  if (!chosen) return;
  const first = document.createDocumentFragment();
  first.append(...chosen.childNodes);
  const views = [first, ...Array.from(document.querySelectorAll("template"), (t) => t.content)];
  const names = views.map((view) => view.querySelector("h3").textContent);

  const select = document.createElement("select");
  select.append(...names.map((name) => new Option(name)));
  const label = document.createElement("label");
  label.append("Sequence ", select);
  chosen.before(label);

  const show = () => {
    chosen.replaceChildren(views[select.selectedIndex].cloneNode(true));
    for (const figure of chosen.querySelectorAll("figure")) {
      addFigureButtons(figure, names[select.selectedIndex] + "-");
    }
  };
  select.addEventListener("change", show);
  show();
}

for (const figure of document.querySelectorAll("section > figure")) addFigureButtons(figure, "");
addChooser();
document.querySelectorAll("figure.alignment").forEach(addShadingChoice);
document.querySelector("#structure > h2").insertAdjacentHTML("afterend",
  "<p class='hint'>Point at a base, a pair or a helix to find it in every figure. " +
  "Double-click or Ctrl-scroll to zoom, and drag to pan.</p>");
