// Appended to a failing report. Works it as a reader would, and leaves what happened in the title.
{
  const waves = document.querySelector(".waves");
  const view = () => waves.viewBox.baseVal;
  const press = (name) => document.querySelector(`button[name=${name}]`).click();
  const ticks = () => [...document.querySelector(".axis").children].map((tick) => tick.textContent);
  const box = waves.getBoundingClientRect();
  const at = (place) => ({ clientX: box.left + place * box.width, bubbles: true, buttons: 1 });
  const seen = [document.querySelector("h1").textContent];
  const whole = view().width;

  seen.push(`digits=${document.querySelector(".pair use").getBBox().width > 10}`);
  seen.push(`blamed=${[...document.querySelectorAll(".names .fail")].map((n) => n.textContent)}`);
  press("in");
  seen.push(`in=${Math.round(whole / view().width)}`);
  press("divergence");
  seen.push(`divergence=${view().x},${view().width},${ticks()[0]}`);
  waves.dispatchEvent(new WheelEvent("wheel", { ...at(0.5), deltaY: -1, ctrlKey: true }));
  seen.push(`wheel=${view().width}`);
  const before = view().x;
  waves.dispatchEvent(new PointerEvent("pointerdown", at(0.5)));
  waves.dispatchEvent(new PointerEvent("pointermove", at(0.25)));
  seen.push(`drag=${Math.round(view().x - before)}`);
  waves.dispatchEvent(new KeyboardEvent("keydown", { key: "0" }));
  seen.push(`all=${view().width === whole}`);
  seen.push(`links=${document.querySelectorAll("[src], [href]:not([href^='#'])").length}`);
  document.title = seen.join(" ");
}
