/**
 * Draws shares from 0 to 1 against the round, in an empty <svg>. The style sheet colours them.
 *
 * Returns {show(points), close()}, where a point is [round, cooperation, success].
 */
function curves(svg) {
  const LEFT = 42, RIGHT = 16, TOP = 8, BOTTOM = 36, LEAST_ROUNDS = 20;
  let points = [];

  function part(name, attributes, text = "") {
    const element = document.createElementNS(svg.namespaceURI, name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    element.textContent = text;
    return element;
  }

  function draw() {
    const { clientWidth: width, clientHeight: height } = svg;
    if (!points.length || width <= LEFT + RIGHT) return;
    const now = points.at(-1), end = roundedUp(Math.max(now[0], LEAST_ROUNDS));
    const x = (round) => LEFT + ((width - LEFT - RIGHT) * round) / end;
    const y = (share) => TOP + (height - TOP - BOTTOM) * (1 - share);
    const parts = [];
    for (const share of [0, 0.25, 0.5, 0.75, 1]) {
      parts.push(
        part("path", { class: "pgr-grid", d: `M${x(0)} ${y(share)}H${x(end)}` }),
        part("text", { x: LEFT - 6, y: y(share) + 4, "text-anchor": "end" }, `${100 * share}%`),
      );
    }
    for (const round of [0, end / 2, end]) {
      parts.push(part("text", { x: x(round), y: y(0) + 16 }, round.toLocaleString("en")));
    }
    parts.push(part("text", { x: x(end / 2), y: height - 4 }, "Round"));
    for (const [column, name] of [[1, "pgr-cooperation"], [2, "pgr-success"]]) {
      const corners = points.map((point) => `${x(point[0]).toFixed(1)} ${y(point[column]).toFixed(1)}`);
      parts.push(
        part("path", { class: name, d: `M${corners.join("L")}` }),
        part("circle", { class: name, cx: x(now[0]), cy: y(now[column]), r: 3.5 }),
      );
    }
    svg.replaceChildren(...parts);
  }

  const observer = new ResizeObserver(draw);
  observer.observe(svg);
  return {
    show(given) {
      points = given;
      draw();
    },
    close: () => observer.disconnect(),
  };
}

/** The least of ..., 10, 20, 50, 100, ... that is no smaller. */
function roundedUp(value) {
  const power = 10 ** Math.floor(Math.log10(value));
  return power * [1, 2, 5, 10].find((step) => step * power >= value);
}
