// Adds the controls. The page is complete without them.
"use strict";

function addButton(parent, text, action) {
  const button = document.createElement("button");
  button.textContent = text;
  button.addEventListener("click", () => action(button));
  parent.append(button);
}

function save(svg, name) {
  const link = document.createElement("a");
  const text = new XMLSerializer().serializeToString(svg);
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
  const shrunk = svg.getBoundingClientRect().width < 0.95 * svg.getAttribute("width");
  if (shrunk) {
    addButton(caption, "Enlarge", (button) => {
      button.textContent = figure.classList.toggle("enlarged") ? "Fit" : "Enlarge";
    });
  }
}

function addChooser() {
  const chosen = document.getElementById("chosen");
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
