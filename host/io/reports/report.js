"use strict";

// A diagram's x axis counts microseconds from the divergence; zooming changes only its viewBox.
function makeZoomable(figure) {
  const narrowest = 20;
  const waves = figure.querySelector(".waves");
  const tools = figure.querySelector(".tools");
  const [first, , whole, height] = waves.getAttribute("viewBox").split(" ").map(Number);
  let left = first;
  let width = whole;

  function drawAxis() {
    const decade = 10 ** Math.floor(Math.log10(width / 8));
    const step = decade * [1, 2, 5, 10].find((factor) => width / (decade * factor) <= 8);
    const ticks = [];
    for (let count = Math.ceil(left / step); count * step <= left + width; ++count) {
      const time = count * step;
      const tick = document.createElement("span");
      tick.style.left = `${(100 * (time - left)) / width}%`;
      tick.textContent = step >= 1000 ? `${time / 1000} ms` : `${time} µs`;
      ticks.push(tick);
    }
    figure.querySelector(".axis").replaceChildren(...ticks);
  }

  // Puts `time` at `place`, from 0 at the left edge to 1 at the right.
  function show(time, place, wantedWidth) {
    width = Math.min(whole, Math.max(narrowest, wantedWidth));
    left = Math.max(first, Math.min(first + whole - width, time - place * width));
    waves.setAttribute("viewBox", `${left} 0 ${width} ${height}`);
    drawAxis();
  }

  const zoom = (factor, place) => show(left + place * width, place, width * factor);
  const pan = (fraction) => show(left + fraction * width, 0, width);
  const focusPlace = () => (left <= 0 && left + width >= 0 ? -left / width : 0.5);
  const pointerPlace = (event) =>
    (event.clientX - waves.getBoundingClientRect().left) / waves.clientWidth;

  const actions = {
    in: () => zoom(0.5, focusPlace()),
    out: () => zoom(2, focusPlace()),
    divergence: () => show(0, 0.5, 400),
    all: () => show(first, 0, whole),
  };
  const keys = {
    "+": actions.in,
    "-": actions.out,
    0: actions.all,
    ArrowLeft: () => pan(-0.2),
    ArrowRight: () => pan(0.2),
  };

  for (const button of tools.querySelectorAll("button")) {
    button.addEventListener("click", actions[button.name]);
  }
  waves.addEventListener("keydown", (event) => {
    if (keys[event.key] && !event.ctrlKey && !event.metaKey && !event.altKey) {
      event.preventDefault();
      keys[event.key]();
    }
  });
  waves.addEventListener("wheel", (event) => {
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      zoom(event.deltaY < 0 ? 0.8 : 1.25, pointerPlace(event));
    }
  }, { passive: false });
  waves.addEventListener("dblclick", (event) => zoom(0.25, pointerPlace(event)));

  let grabbedTime = null;
  waves.addEventListener("pointerdown", (event) => {
    grabbedTime = left + pointerPlace(event) * width;
  });
  window.addEventListener("pointermove", (event) => {
    if (event.buttons === 0) {
      grabbedTime = null;
    } else if (grabbedTime !== null) {
      show(grabbedTime, pointerPlace(event), width);
    }
  });
  window.addEventListener("pointerup", () => (grabbedTime = null));

  tools.hidden = false;
  actions.all();
}

document.querySelectorAll(".timing").forEach(makeZoomable);
