// Brings the page's table and map to life. It follows network_view.js in one module.

const ROWS_AT_FIRST = 25, FRAME_MILLISECONDS = 250;
const byId = (id) => document.getElementById(id);
const table = byId("nodes");
const headings = [...table.tHead.rows[0].cells];
const rows = [...table.tBodies[0].rows].map((element) => ({
  element,
  node: Number(element.dataset.node),
  cells: [...element.cells].map((cell) => cell.textContent.trim()),
  words: folded(`${element.cells[0].textContent} ${element.cells[0].title} ${element.cells[1].textContent}`),
}));
const rowOf = new Map(rows.map((row) => [row.node, row]));

/** Without letter case and accents, which people leave out when they search. */
function folded(text) {
  return text.normalize("NFKD").replace(/\p{Mn}/gu, "").toLowerCase();
}

function asButton(cell, onClick) {
  const button = document.createElement("button");
  button.type = "button";
  button.append(...cell.childNodes);
  button.addEventListener("click", onClick);
  cell.append(button);
}

function setUpTable(showOnMap) {
  let limit = ROWS_AT_FIRST;

  function show() {
    const wanted = folded(byId("search").value.trim());
    const found = rows.filter((row) => row.words.includes(wanted));
    const shown = found.slice(0, limit);
    for (const { element, node } of shown) {
      if (showOnMap && !element.querySelector("button")) {
        asButton(element.cells[0], () => showOnMap(node));
      }
    }
    table.tBodies[0].replaceChildren(...shown.map((row) => row.element));
    const [part, whole] = [shown, found].map((list) => list.length.toLocaleString("en"));
    byId("count").value = found.length ? `Showing ${part} of ${whole}.` : "No node matches.";
    byId("more").hidden = shown.length === found.length;
  }

  function sortBy(column) {
    const isText = column < 2, order = headings[column].getAttribute("aria-sort");
    const rises = order ? order === "descending" : column === 0;
    const collator = new Intl.Collator("en", { numeric: true });
    const number = (text) => Number(text.replaceAll(",", ""));
    const compare = isText ? collator.compare : (a, b) => number(a) - number(b);
    rows.sort((a, b) => (rises ? 1 : -1) * compare(a.cells[column], b.cells[column]));
    for (const heading of headings) heading.removeAttribute("aria-sort");
    headings[column].setAttribute("aria-sort", rises ? "ascending" : "descending");
    show();
  }

  headings.forEach((heading, column) => asButton(heading, () => sortBy(column)));
  byId("search").addEventListener("input", show);
  byId("more").addEventListener("click", () => {
    limit *= 4;
    show();
  });
  table.parentElement.classList.remove("long");
  byId("finder").hidden = byId("counter").hidden = false;
  show();
}

function setUpReplay(view, frames, count) {
  const slider = byId("slider"), play = byId("play");
  let timer = null;

  function show() {
    const { bits, text } = frames[slider.value], bytes = atob(bits);
    view.setStates(Array.from({ length: count }, (_, k) => (bytes.charCodeAt(k >> 3) >> (k & 7)) & 1));
    byId("state").value = text;
    slider.setAttribute("aria-valuetext", text);
  }

  function pause() {
    clearInterval(timer);
    timer = null;
    play.textContent = "Play";
  }

  play.addEventListener("click", () => {
    if (timer !== null) return pause();
    if (slider.value === slider.max) slider.value = 0;
    play.textContent = "Pause";
    show();
    timer = setInterval(() => {
      slider.stepUp();
      show();
      if (slider.value === slider.max) pause();
    }, FRAME_MILLISECONDS);
  });
  slider.addEventListener("input", () => {
    pause();
    show();
  });
  slider.max = frames.length - 1;
  byId("player").hidden = false;
  show();
}

/** Returns a function that shows a node on the map. */
function setUpMap({ frames, ...network }) {
  const { nodes, marks } = network;
  byId("still").remove();
  byId("live").hidden = byId("hint").hidden = false;
  const view = networkView(byId("canvas"), { ...network, onClick: pick });

  function pick(node) {
    view.select(node);
    if (node === null) return byId("picked").replaceChildren();
    const [name, role, ...figures] = rowOf.get(node).cells;
    const facts = figures.map((figure, k) => `${headings[k + 2].textContent} ${figure}`);
    const isolated = Object.assign(document.createElement("bdi"), { textContent: name });
    byId("picked").replaceChildren(isolated, `${role && ` (${role})`}: ${facts.join(", ")}`);
  }

  byId("zoom-in").addEventListener("click", () => view.zoomBy(2));
  byId("zoom-out").addEventListener("click", () => view.zoomBy(0.5));
  byId("zoom-reset").addEventListener("click", view.showAll);
  const starters = new Set(marks.flatMap((mark) => (mark.filled ? mark.nodes : [])));
  view.setStates(nodes.map((_, node) => Number(starters.has(node))));
  if (frames.length) setUpReplay(view, frames, nodes.length);
  return (node) => {
    pick(node);
    view.centreOn(node);
    byId("live").parentElement.scrollIntoView({ block: "center" });
  };
}

setUpTable(byId("map") && setUpMap(JSON.parse(byId("map").textContent)));
