/**
 * Draws a network on a canvas that can be zoomed and moved. It knows nothing of the page round it.
 *
 * nodes      [[x, y]], with y upward.
 * links      [[i, j]], by the nodes' positions in `nodes`.
 * fills      The colour of each state. All nodes begin in state 0.
 * sizes      Each node's radius, as a multiple of the usual one. Larger nodes are drawn on top.
 * marks      [{nodes, path, colour, filled}], drawn in this order on the nodes that each lists.
 *            `path` is an SVG outline in pixels. A filled mark shows the node's state.
 * home       Two opposite corners of the first view. By default it has all nodes.
 * kilometre  Its length in the units of x and y, if a scale bar is wanted.
 * onClick    Called with the node that was clicked, or with null for empty ground.
 * onHover    Likewise, with the node that a click would pick.
 * zoomsOnDoubleClick  Turn it off where two quick clicks mean something else.
 *
 * Returns {setStates(states), setRinged(nodes, colour), select(node), centreOn(node),
 * zoomBy(factor), showAll(), redraw(), close()}. Lettering takes the canvas's CSS colour.
 */
export function networkView(canvas, options) {
  const { nodes, links, fills, marks = [], home = nodes, kilometre, onClick, onHover } = options;
  const { sizes = nodes.map(() => 1), zoomsOnDoubleClick = true } = options;
  const MARGIN = 18, REACH = 16, MOST_ZOOM = 1000, CLOSE_ZOOM = 6, MANY_RINGS = 200, MANY_NODES = 2000;
  // More links than this are drawn anew only once the view has rested for so many milliseconds.
  const MANY_LINKS = 2000, REST = 150;
  const pen = canvas.getContext("2d");
  const smallestFirst = nodes.map((_, node) => node).sort((a, b) => sizes[a] - sizes[b]);
  // The links as they were last drawn, and the view that they were drawn for.
  const backdrop = { picture: document.createElement("canvas"), view: null, timer: null };
  const [xs, ys] = extents(nodes);
  const marked = new Set(marks.flatMap((mark) => mark.nodes));
  const pointers = new Map();
  let states = nodes.map(() => 0), selected = null, isDue = false, travelled = 0;
  let ringed = { nodes: [] };
  let zoom = 1, firstZoom = null, centre = { x: xs.middle, y: ys.middle }, width = 0, height = 0;

  function extents(points) {
    return [0, 1].map((axis) => {
      const low = points.reduce((least, point) => Math.min(least, point[axis]), Infinity);
      const high = points.reduce((most, point) => Math.max(most, point[axis]), -Infinity);
      return { low, high, middle: (low + high) / 2, span: high - low || 1e-9 };
    });
  }

  /** The pixels for each unit of x and y at which these extents just fit. */
  function fitting(across, up) {
    return Math.min((width - 2 * MARGIN) / across.span, (height - 2 * MARGIN) / up.span);
  }

  function clamped(value, low, high) {
    return Math.min(Math.max(value, low), high);
  }

  function hasRoom() {
    return Math.min(width, height) > 2 * MARGIN;
  }

  function scale() {
    return zoom * fitting(xs, ys);
  }

  function pixels() {
    const factor = scale();
    return nodes.map(([x, y]) => [
      width / 2 + (x - centre.x) * factor,
      height / 2 - (y - centre.y) * factor,
    ]);
  }

  /** Empties a canvas, and makes its pen count in the pixels of the page. */
  function cleared(sheet) {
    const density = Math.max(2, devicePixelRatio), own = sheet.getContext("2d");
    const [across, down] = [width, height].map((length) => Math.round(density * length));
    if (sheet.width !== across || sheet.height !== down) [sheet.width, sheet.height] = [across, down];
    own.setTransform(density, 0, 0, density, 0, 0);
    own.clearRect(0, 0, width, height);
    return own;
  }

  function renewBackdrop(at) {
    const own = cleared(backdrop.picture);
    own.strokeStyle = "#8a949e";
    own.globalAlpha = clamped(14 * Math.sqrt(zoom / links.length), 0.1, 0.7);
    own.lineWidth = 0.5;
    for (const [i, j] of links) {
      own.beginPath();
      own.moveTo(...at[i]);
      own.lineTo(...at[j]);
      own.stroke();
    }
  }

  /** Links cost the most to draw. So their picture is kept, and stretched while the view moves. */
  function drawLinks(at) {
    const view = { ...centre, factor: scale(), width, height };
    const hasMoved = JSON.stringify(view) !== JSON.stringify(backdrop.view);
    if (backdrop.view === null || (hasMoved && links.length <= MANY_LINKS)) {
      renewBackdrop(at);
      backdrop.view = view;
    }
    const old = backdrop.view, growth = view.factor / old.factor;
    pen.drawImage(
      backdrop.picture,
      (width - old.width * growth) / 2 + (old.x - view.x) * view.factor,
      (height - old.height * growth) / 2 - (old.y - view.y) * view.factor,
      old.width * growth,
      old.height * growth,
    );
  }

  function draw() {
    isDue = false;
    if (!hasRoom()) return;
    const at = pixels();
    cleared(canvas);
    drawLinks(at);
    for (const node of smallestFirst) drawNode(node, at[node]);
    pen.strokeStyle = ringed.colour;
    pen.lineWidth = ringed.nodes.length > MANY_RINGS ? 0.5 : 2;
    for (const node of ringed.nodes) {
      circle(at[node], radiusOf(node) + pen.lineWidth);
      pen.stroke();
    }
    pen.lineWidth = 2;
    for (const mark of marks) drawMark(mark, at);
    if (selected !== null) {
      pen.strokeStyle = "#a0189c";
      pen.lineWidth = 3;
      circle(at[selected], REACH);
      pen.stroke();
    }
    if (kilometre) drawScaleBar();
  }

  function drawNode(node, [x, y]) {
    const radius = radiusOf(node);
    pen.fillStyle = fills[states[node]];
    // A square is painted in a third of the time, and so small a one passes for a dot.
    if (nodes.length > MANY_NODES && radius < 2.4) {
      return pen.fillRect(x - 0.88 * radius, y - 0.88 * radius, 1.76 * radius, 1.76 * radius);
    }
    circle([x, y], radius);
    pen.fill();
  }

  function ink() {
    return getComputedStyle(canvas).color;
  }

  function radiusOf(node) {
    return sizes[node] * clamped((width / 9) * Math.sqrt(zoom / nodes.length), 1.5, 4.5);
  }

  function circle([x, y], radius) {
    pen.beginPath();
    pen.arc(x, y, radius, 0, 2 * Math.PI);
  }

  function drawMark(mark, at) {
    const outline = new Path2D(mark.path);
    pen.strokeStyle = mark.colour === "currentColor" ? ink() : mark.colour;
    for (const node of mark.nodes) {
      pen.save();
      pen.translate(...at[node]);
      pen.fillStyle = fills[states[node]];
      if (mark.filled) pen.fill(outline);
      pen.stroke(outline);
      pen.restore();
    }
  }

  function drawScaleBar() {
    const most = width / 4 / scale() / kilometre, power = 10 ** Math.floor(Math.log10(most));
    const km = power * ([5, 2].find((step) => step * power <= most) ?? 1);
    pen.fillStyle = ink();
    pen.font = "12px system-ui, sans-serif";
    pen.fillRect(10, height - 10, km * kilometre * scale(), 2);
    pen.fillText(km >= 1 ? `${km} km` : `${+(1000 * km).toPrecision(1)} m`, 10, height - 15);
  }

  function redraw() {
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
  }

  function viewChanged() {
    // Until the reader zooms in, a finger that crosses the map scrolls the page.
    canvas.style.touchAction = zoom > firstZoom ? "none" : "pan-y";
    redraw();
    clearTimeout(backdrop.timer);
    if (links.length <= MANY_LINKS || backdrop.view === null) return;
    backdrop.timer = setTimeout(() => {
      backdrop.view = null;
      redraw();
    }, REST);
  }

  function moveBy(right, down) {
    centre = {
      x: clamped(centre.x - right / scale(), xs.low, xs.high),
      y: clamped(centre.y + down / scale(), ys.low, ys.high),
    };
    viewChanged();
  }

  /** The pixel (x, y) stays where it is. */
  function zoomBy(factor, x = width / 2, y = height / 2) {
    const before = zoom;
    zoom = clamped(zoom * factor, 1, MOST_ZOOM);
    if (zoom === 1) return showAll();
    const growth = zoom / before - 1;
    moveBy((width / 2 - x) * growth, (height / 2 - y) * growth);
  }

  function showAll() {
    zoom = 1;
    centre = { x: xs.middle, y: ys.middle };
    viewChanged();
  }

  /** A marked or large node is drawn on top, so it wins over a plain one that is hardly nearer. */
  function nodeAt(x, y) {
    let best = null, least = REACH;
    pixels().forEach(([nodeX, nodeY], node) => {
      const lead = marked.has(node) ? 4 : radiusOf(node) * (1 - 1 / sizes[node]);
      const distance = Math.hypot(nodeX - x, nodeY - y) - lead;
      if (distance < least) [best, least] = [node, distance];
    });
    return best;
  }

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
    travelled = 0;
  });
  canvas.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    if (!pointers.has(pointerId)) return onHover?.(nodeAt(x, y));
    const [lastX, lastY] = pointers.get(pointerId);
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    pointers.set(pointerId, [x, y]);
    travelled += Math.hypot(x - lastX, y - lastY);
    if (!other) return moveBy(x - lastX, y - lastY);
    const gap = (a, b) => Math.max(1, Math.hypot(a - other[0], b - other[1]));
    zoomBy(gap(x, y) / gap(lastX, lastY), ...other);
  });
  for (const name of ["pointerup", "pointercancel"]) {
    canvas.addEventListener(name, (event) => pointers.delete(event.pointerId));
  }
  canvas.addEventListener("click", (event) => {
    if (travelled < 5) onClick?.(nodeAt(event.offsetX, event.offsetY));
  });
  canvas.addEventListener("pointerleave", () => onHover?.(null));
  if (zoomsOnDoubleClick) {
    canvas.addEventListener("dblclick", (event) => zoomBy(2, event.offsetX, event.offsetY));
  }
  // A pinch on a touchpad arrives as the wheel with Ctrl. The wheel alone scrolls the page.
  canvas.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomBy(2 ** (clamped(-event.deltaY, -30, 30) / 60), event.offsetX, event.offsetY);
  }, { passive: false });

  function measure() {
    if (width === canvas.clientWidth && height === canvas.clientHeight) return;
    [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (firstZoom === null && hasRoom()) {
      const [across, up] = extents(home);
      zoom = firstZoom = Math.max(1, fitting(across, up) / fitting(xs, ys));
      centre = { x: across.middle, y: up.middle };
    }
    viewChanged();
  }

  const observer = new ResizeObserver(measure);
  observer.observe(canvas);
  measure();
  draw();

  return {
    setStates(given) {
      states = given;
      redraw();
    },
    setRinged(given, colour) {
      ringed = { nodes: given, colour };
      redraw();
    },
    select(node) {
      selected = node;
      redraw();
    },
    centreOn(node) {
      zoom = Math.max(zoom, CLOSE_ZOOM * firstZoom);
      centre = { x: nodes[node][0], y: nodes[node][1] };
      viewChanged();
    },
    zoomBy,
    showAll,
    redraw,
    close() {
      observer.disconnect();
      clearTimeout(backdrop.timer);
    },
  };
}
