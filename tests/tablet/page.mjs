// Finding, touching and inspecting what is on the page.
import { setTimeout as sleep } from "node:timers/promises";

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const slider = (page, name) => page.getByRole("slider", { name, exact: true });
export const valueOf = async (page, name) => Number(await slider(page, name).getAttribute("aria-valuenow"));

export async function grab(page, name) {
  await slider(page, name).hover();
  const box = await slider(page, name).boundingBox();
  await page.mouse.down();
  return (dx, steps = 1) => page.mouse.move(box.x + box.width / 2 + dx, box.y + box.height / 2, { steps });
}

export async function drag(page, control, dx, dy) {
  await control.hover();
  const { x, y, width, height } = await control.boundingBox();
  await page.mouse.down();
  await page.mouse.move(x + width / 2 + dx, y + height / 2 + dy, { steps: 5 });
  await page.mouse.up();
}

/** A real finger, from the middle of a slider's knob, or of another control, through the given offsets. */
export async function swipe(page, control, ...offsets) {
  const box = await (typeof control === "string" ? slider(page, control) : control).boundingBox();
  const wire = await page.context().newCDPSession(page);
  const touch = (type, ...points) =>
    wire.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: points.map(([dx, dy]) => ({
        x: box.x + box.width / 2 + dx,
        y: box.y + box.height / 2 + dy,
      })),
    });
  await touch("touchStart", [0, 0]);
  for (const offset of offsets) await touch("touchMove", offset);
  await touch("touchEnd");
}

export async function tapTwice(page, first, second) {
  await button(page, first).click();
  await sleep(350);
  await button(page, second).click();
}

/** The text of the file that a button hands to the browser. Firefox tells its driver of no downloads. */
export async function downloaded(page, name) {
  await page.evaluate(() => {
    const create = window.URL.createObjectURL;
    window.handedOver = new Promise((resolve) => {
      window.URL.createObjectURL = (blob) => (resolve(blob.text()), create(blob));
    });
  });
  await button(page, name).click();
  return page.evaluate(() => window.handedOver);
}

export const confirmation = (page) => page.getByRole("alertdialog");

/** Says yes to the confirmation, and returns its text. */
export async function agree(page) {
  const text = await confirmation(page).innerText();
  await sleep(350); // Sooner, it would count as a bounce.
  await confirmation(page).getByRole("button").last().click();
  return text;
}

/** Types into a box, or with "NAME: value" into a slider's. */
export async function type(page, label, text) {
  const box = page.getByRole("textbox", { name: label, exact: true });
  await box.focus();
  await box.fill(text);
  await box.press("Enter");
}

/** The centre of what is painted on the map, from 0 at its left edge to 1 at its right. */
export function paintedCentre() {
  const canvas = document.querySelector("canvas");
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let [sum, weight] = [0, 0];
  for (let pixel = 0; pixel < data.length / 4; ++pixel) {
    const alpha = data[4 * pixel + 3] > 100 ? data[4 * pixel + 3] : 0;
    sum += alpha * (pixel % canvas.width);
    weight += alpha;
  }
  return weight > 20000 && sum / weight / canvas.width;
}

/** Controls that are too small for a finger, have no name, or stick out of the page. */
export function poorControls() {
  return [...document.querySelectorAll("button, select, input:not([hidden]), [role=slider]")]
    .filter((control) => {
      const { width, height, right } = control.getBoundingClientRect();
      const outside = right > window.innerWidth;
      return (
        Math.min(width, height) < 43.9 || outside || !(control.ariaLabel || /\w/.test(control.textContent))
      );
    })
    .map((control) => control.outerHTML);
}
