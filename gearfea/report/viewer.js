// The stress view that can be turned. It fills its own pixels, so it needs no GPU.
"use strict";

// A 6-node face as four triangles; in the first three, both edges from the first corner are its own.
const QUARTERS = [[0, 3, 5], [1, 4, 3], [2, 5, 4], [3, 4, 5]];
const UNTURNED = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

function unpack(text, Type) {
  return new Type(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

// The rotation after a further turn about the screen's vertical, then about its horizontal.
function turned([x, y, z], right, down) {
  const mix = (a, b, angle) => a.map((value, i) => value * Math.cos(angle) + b[i] * Math.sin(angle));
  const deep = mix(z, x, -right);
  return [mix(x, z, right), mix(y, deep, down), mix(deep, y, -down)];
}

function fillTriangle(frame, model, screen, nodes, outlined) {
  const { width, height, pixels, depths } = frame;
  const [p, q, r] = [3 * nodes[0], 3 * nodes[1], 3 * nodes[2]];
  const x = screen[p], y = screen[p + 1], z = screen[p + 2];
  const ux = screen[q] - x, uy = screen[q + 1] - y, uz = screen[q + 2] - z;
  const vx = screen[r] - x, vy = screen[r + 1] - y, vz = screen[r + 2] - z;
  const area = ux * vy - uy * vx;
  if (area > -1e-6) return; // it faces away
  const top = Math.max(0, Math.ceil(y + Math.min(0, uy, vy)));
  const bottom = Math.min(height - 1, y + Math.max(0, uy, vy));
  const left = Math.max(0, Math.ceil(x + Math.min(0, ux, vx)));
  const right = Math.min(width - 1, x + Math.max(0, ux, vx));
  if (top > bottom || left > right) return;
  const normal = [uy * vz - uz * vy, uz * vx - ux * vz, area];
  const lit = Math.abs(dot(normal, model.light)) / Math.sqrt(dot(normal, normal));
  const light = model.ambient + (1 - model.ambient) * lit;
  const heightU = -area / Math.sqrt(vx * vx + vy * vy), heightV = -area / Math.sqrt(ux * ux + uy * uy);
  const ink = outlined ? model.ink * Math.min(1, Math.max(0.3, Math.min(heightU, heightV) / 4)) : 0;
  const bands = model.colours.length, share = model.shares[nodes[0]];
  const shareU = model.shares[nodes[1]] - share, shareV = model.shares[nodes[2]] - share;
  const stepU = vy / area, stepV = -uy / area;
  for (let row = top; row <= bottom; row++) {
    // The weights of the second and the third corner, at the left end of the row.
    let u = ((left - x) * vy - (row - y) * vx) / area, v = ((row - y) * ux - (left - x) * uy) / area;
    for (let column = left, entered = false; column <= right; column++, u += stepU, v += stepV) {
      if (u < -1e-9 || v < -1e-9 || u + v > 1 + 1e-9) {
        if (entered) break;
        continue;
      }
      entered = true;
      const at = row * width + column, depth = z + u * uz + v * vz;
      if (depth <= depths[at]) continue;
      depths[at] = depth;
      const band = Math.floor(((share + u * shareU + v * shareV) / model.peakShare) * bands);
      const colour = model.colours[Math.min(bands - 1, Math.max(0, band))];
      const line = Math.min(1, Math.max(0, 1.2 - Math.min(u * heightU, v * heightV)));
      const shade = light * (1 - ink * line);
      for (let i = 0; i < 3; i++) pixels[4 * at + i] = colour[i] * shade;
      pixels[4 * at + 3] = 255;
    }
  }
}

// The loads and the peak, where the part does not hide them.
function annotate(pen, frame, model, project, fineness) {
  const seen = ([x, y, z]) =>
    !(frame.depths[Math.round(y) * frame.width + Math.round(x)] > z + 25 * frame.scale);
  pen.strokeStyle = model.load;
  pen.lineWidth = 2.5 * fineness;
  pen.beginPath();
  for (const [tail, head] of model.arrows.map((arrow) => arrow.map(project))) {
    if (!seen(head)) continue;
    const [dx, dy] = [tail[0] - head[0], tail[1] - head[1]];
    const barb = Math.min(0.45, (15 * fineness) / (Math.hypot(dx, dy) || 1));
    for (const [back, aside] of [[1, 0], [barb, 0.35], [barb, -0.35]]) {
      pen.moveTo(head[0], head[1]);
      pen.lineTo(head[0] + back * (dx + aside * dy), head[1] + back * (dy - aside * dx));
    }
  }
  pen.stroke();
  const peak = project(model.peak), [x, y] = [peak[0], peak[1] + 138 * fineness];
  pen.globalAlpha = seen(peak) ? 1 : 0.4;
  pen.strokeStyle = "#fff";
  pen.lineWidth = 3 * fineness;
  pen.beginPath();
  pen.arc(peak[0], peak[1], 9 * fineness, 0, 2 * Math.PI);
  pen.stroke();
  pen.fillRect(x - fineness, peak[1] + 10 * fineness, 2.5 * fineness, 100 * fineness);
  pen.textAlign = "center";
  pen.font = `bold ${26 * fineness}px sans-serif`;
  pen.lineWidth = 6 * fineness;
  pen.lineJoin = "round";
  pen.strokeText(model.label, x, y);
  pen.fillText(model.label, x, y);
}

// `fineness` is the canvas's pixels per pixel of the still.
function draw(canvas, model, view, fineness) {
  const [width, height] = model.size.map((length) => Math.round(length * fineness));
  Object.assign(canvas, { width, height });
  const pen = canvas.getContext("2d"), image = pen.createImageData(width, height);
  const scale = view.zoom * fineness, middle = [width / 2, height / 2, 0];
  const depths = new Float32Array(width * height).fill(-Infinity);
  const frame = { width, height, scale, pixels: image.data, depths };
  const origin = view.rotation.map((axis, i) => middle[i] - scale * dot(axis, view.centre));
  const project = (point) => view.rotation.map((axis, i) => origin[i] + scale * dot(axis, point));
  const screen = new Float64Array(model.points.length);
  for (let i = 0; i < screen.length; i += 3) screen.set(project(model.points.subarray(i, i + 3)), i);
  for (let face = 0; face < model.faces.length; face += 6) {
    QUARTERS.forEach((corners, quarter) => {
      const nodes = corners.map((corner) => model.faces[face + corner]);
      fillTriangle(frame, model, screen, nodes, quarter < 3);
    });
  }
  pen.putImageData(image, 0, 0);
  annotate(pen, frame, model, project, fineness);
}

// The centre and the zoom at which the whole model is seen, however it is turned.
function wholeModel({ points, size }) {
  const low = [Infinity, Infinity, Infinity], high = low.map((value) => -value);
  points.forEach((value, i) => {
    low[i % 3] = Math.min(low[i % 3], value);
    high[i % 3] = Math.max(high[i % 3], value);
  });
  const centre = low.map((value, i) => (value + high[i]) / 2);
  let radius = 0;
  for (let i = 0; i < points.length; i += 3) {
    radius = Math.max(radius, Math.hypot(...centre.map((value, k) => points[i + k] - value)));
  }
  return { centre, zoom: size[1] / 2 / radius };
}

function start(viewer) {
  const model = JSON.parse(viewer.dataset.model), canvas = viewer.querySelector("canvas");
  model.points = unpack(model.points, Float32Array);
  model.shares = unpack(model.shares, Int16Array);
  model.faces = unpack(model.faces, Uint32Array);
  model.colours = model.bands.map((hex) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16)));
  const home = { rotation: UNTURNED, centre: [0, 0, 0], zoom: 1 };
  let view = home, held = null, waiting = false;

  function change(to) {
    view = { ...view, ...to };
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => {
      waiting = false;
      draw(canvas, model, view, held ? 0.5 : 1); // coarser while it is dragged
    });
  }
  const zoom = (factor) => change({ zoom: Math.min(60, Math.max(0.002, view.zoom * factor)) });
  const turn = (right, down) => change({ rotation: turned(view.rotation, right, down) });
  const slide = (right, down) => {
    const [x, y] = view.rotation, step = model.size[0] / canvas.clientWidth / view.zoom;
    change({ centre: view.centre.map((value, i) => value - step * (right * x[i] + down * y[i])) });
  };
  const actions = {
    in: () => zoom(1.4),
    out: () => zoom(1 / 1.4),
    whole: () => change(wholeModel(model)),
    reset: () => change(home),
    ArrowLeft: () => turn(-0.15, 0),
    ArrowRight: () => turn(0.15, 0),
    ArrowUp: () => turn(0, -0.15),
    ArrowDown: () => turn(0, 0.15),
  };

  canvas.onpointerdown = (event) => {
    if (event.button) return; // the context menu would swallow its release
    held = event;
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (!held) return;
    const [right, down] = [event.clientX - held.clientX, event.clientY - held.clientY];
    held = event;
    if (event.shiftKey) slide(right, down);
    else turn(right / 150, down / 150);
  };
  canvas.onpointerup = canvas.onpointercancel = () => {
    held = null;
    change({});
  };
  canvas.onkeydown = (event) => {
    if (!event.key.startsWith("Arrow")) return;
    event.preventDefault();
    actions[event.key]();
  };
  // The wheel zooms only once the view is clicked, so that the page scrolls past it.
  canvas.onwheel = (event) => {
    if (document.activeElement !== canvas) return;
    event.preventDefault();
    zoom(event.deltaY < 0 ? 1.2 : 1 / 1.2);
  };
  for (const button of viewer.querySelectorAll("button")) button.onclick = actions[button.value];
  draw(canvas, model, view, 1);
  viewer.classList.add("live");
}

document.querySelectorAll(".viewer").forEach(start);
