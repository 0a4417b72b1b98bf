// The widget of `explore`. It follows network_view.js and curves.js in one module.
// Python holds the state and answers each request with a frame. Names only ever become text nodes.

const ROUND_MILLISECONDS = 100, LEAST_SLIDER = 50;
const DEFECTOR = "#8a949ea0", COOPERATOR = "#0a7fd0", RECRUIT = "#e07b00";
const MARKUP = `
<div class="pgr-controls">
  <button type="button" data-part="play">Play</button>
  <button type="button" data-part="step">Step</button>
  <button type="button" data-part="restart" title="Back to round 0, from the recruits">Restart</button>
  <label>Reward <input type="range" data-part="slider" min="0" step="0.5"></label>
  <input type="number" data-part="reward" min="0" step="any" aria-label="Reward, as a number">
</div>
<p data-part="state"></p>
<div class="pgr-panels">
  <div>
    <div class="pgr-map">
      <canvas></canvas>
      <div class="pgr-zoom">
        <button type="button" data-part="zoomIn" aria-label="Zoom in">+</button>
        <button type="button" data-part="zoomOut" aria-label="Zoom out">−</button>
        <button type="button" data-part="showAll">All</button>
      </div>
    </div>
    <ul data-part="legend"></ul>
  </div>
  <div>
    <svg data-part="chart" role="img" aria-label="Cooperation and delivery by round"></svg>
    <ul>
      <li><svg viewBox="0 0 20 20"><path class="pgr-cooperation" d="M0 10H20"/></svg>nodes that cooperate</li>
      <li><svg viewBox="0 0 20 20"><path class="pgr-success" d="M0 10H20"/></svg>messages that arrive</li>
    </ul>
  </div>
</div>
<p data-part="hint"></p>
<p data-part="note" role="status"></p>
<p data-part="caption"></p>`;

/** The next round is asked for once the last has come, so a slow engine builds up no queue. */
function player(button, step) {
  let isPlaying = false, timer = null, askedAt = 0;

  function ask() {
    timer = null;
    askedAt = performance.now();
    step();
  }

  function pause() {
    clearTimeout(timer);
    [isPlaying, timer, button.textContent] = [false, null, "Play"];
  }

  button.addEventListener("click", () => {
    if (isPlaying) return pause();
    [isPlaying, button.textContent] = [true, "Pause"];
    ask();
  });
  return {
    pause,
    answered() {
      if (isPlaying) timer ??= setTimeout(ask, askedAt + ROUND_MILLISECONDS - performance.now());
    },
  };
}

/** The slider and the number beside it. Returns the function that shows Python's reward. */
function rewardControls(slider, field, send) {
  let inHand = null, isWaiting = false;

  function commit({ target }) {
    inHand = null;
    send(target.value === "" ? "" : target.valueAsNumber);
  }

  for (const control of [slider, field]) {
    control.addEventListener("input", () => (inHand = control));
    control.addEventListener("blur", () => (inHand = null));
    control.addEventListener("change", commit);
  }
  // No change event follows a drag back to where it began, nor Enter in JupyterLab.
  slider.addEventListener("pointerup", commit);
  field.addEventListener("keydown", (event) => event.key === "Enter" && commit(event));
  slider.addEventListener("input", () => {
    field.value = slider.value;
    if (!isWaiting) send(slider.valueAsNumber);
    isWaiting = true;
  });
  return (b) => {
    isWaiting = false;
    if (inHand !== null) return;
    if (!slider.max || b > Number(slider.max)) slider.max = roundedUp(Math.max(LEAST_SLIDER, 2 * b));
    slider.value = field.value = b;
  };
}

function legend(marks) {
  const outline = ({ path, colour }) => `<path d="${path}" stroke="${colour}" stroke-width="2"/>`;
  return [
    [`<circle r="6" fill="${COOPERATOR}"/>`, "cooperator"],
    [`<circle r="6" fill="${DEFECTOR}"/>`, "defector"],
    [`<circle r="7" stroke="${RECRUIT}" stroke-width="2.5"/>`, "recruit"],
    ...marks.filter((mark) => mark.nodes.length).map((mark) => [outline(mark), mark.name]),
  ].map(([shape, name]) => `<li><svg viewBox="-12 -12 24 24">${shape}</svg>${name}</li>`).join("");
}

function render({ model, el }) {
  const root = document.createElement("div");
  // The other classes keep a notebook from typesetting a name such as $x$.
  root.className = "pgr-explorer tex2jax_ignore mathjax_ignore";
  root.innerHTML = MARKUP;
  // Without this on the control itself, JupyterLab takes its keys for shortcuts.
  for (const control of root.querySelectorAll("button, input")) control.dataset.lmSuppressShortcuts = "true";
  el.append(root);
  const parts = Object.fromEntries(
    [...root.querySelectorAll("[data-part]")].map((element) => [element.dataset.part, element]),
  );
  const playing = player(parts.play, () => model.send({ do: "step" }));
  const showReward = rewardControls(parts.slider, parts.reward, (b) => model.send({ do: "reward", b }));
  const chart = curves(parts.chart);
  let view = null, scene = null;

  function describe(node) {
    if (node === null) return parts.hint.replaceChildren("Click a node to recruit it, or to make it defect.");
    const name = Object.assign(document.createElement("bdi"), { textContent: scene.names[node] });
    const links = scene.degrees[node];
    parts.hint.replaceChildren("Node ", name, ` has ${links.toLocaleString("en")} link${links === 1 ? "" : "s"}.`);
  }

  function showScene() {
    scene = model.get("_scene_data");
    view?.close();
    // A new canvas, since the old one keeps its listeners.
    const canvas = Object.assign(document.createElement("canvas"), { role: "img", ariaLabel: "The network" });
    root.querySelector("canvas").replaceWith(canvas);
    view = networkView(canvas, {
      ...scene.view,
      fills: [DEFECTOR, COOPERATOR],
      sizes: scene.degrees.map((links) => Math.min(Math.max(1, (links / 2) ** 0.27), 5)),
      zoomsOnDoubleClick: false,
      onClick: (node) => node === null || model.send({ do: "toggle", node }),
      onHover: describe,
    });
    parts.legend.innerHTML = legend(scene.view.marks);
    parts.caption.textContent = `${scene.caption} Larger nodes have more links.`;
    describe(null);
  }

  function showFrame() {
    if (scene !== model.get("_scene_data")) showScene();
    const { nodes, text, note, b, curve } = model.get("_frame_data");
    const bytes = new Uint8Array(nodes.buffer, nodes.byteOffset, nodes.byteLength);
    view.setStates(bytes.map((byte) => byte & 1));
    view.setRinged([...bytes.keys()].filter((node) => bytes[node] & 2), RECRUIT);
    chart.show(curve);
    parts.state.textContent = text;
    parts.note.textContent = note;
    showReward(b);
    playing.answered();
  }

  for (const name of ["step", "restart"]) {
    parts[name].addEventListener("click", () => {
      playing.pause();
      model.send({ do: name });
    });
  }
  parts.zoomIn.addEventListener("click", () => view.zoomBy(2));
  parts.zoomOut.addEventListener("click", () => view.zoomBy(0.5));
  parts.showAll.addEventListener("click", () => view.showAll());
  // A notebook tells of a new theme in the attributes of its page.
  const themes = new MutationObserver(() => view.redraw());
  themes.observe(document.body, { attributes: true });
  model.on("change:_frame_data", showFrame);
  showFrame();

  return () => {
    model.off("change:_frame_data", showFrame);
    themes.disconnect();
    playing.pause();
    view.close();
    chart.close();
  };
}

export default { render };
