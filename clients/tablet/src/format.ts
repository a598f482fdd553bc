/** With a true minus sign, and never "−0". */
export function decimal(value: number, digits = 0): string {
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) !== 0 ? `−${text}` : text;
}

export function signed(value: number, digits = 0): string {
  return (Number(value.toFixed(digits)) > 0 ? "+" : "") + decimal(value, digits);
}

export const decibels = (value: number): string => `${signed(value, 1)} dB`;
export const degrees = (value: number): string => `${signed(value)}°`;
export const percent = (share: number): string => `${decimal(100 * share)}%`;
export const seconds = (value: number): string => `${Number(value.toFixed(2))} s`;
export const fadeText = (fadeS: number): string => (fadeS > 0 ? `Fade of ${seconds(fadeS)}` : "No fade");
export const counted = (count: number, thing: string): string => `${count} ${thing}${count === 1 ? "" : "s"}`;
/** For the daemon's "gain_db: 0 -> -6". A number in the midst of a fade is cut short. */
export const withArrows = (change: string): string =>
  change.replaceAll(" -> ", " → ").replace(/(\.\d{3})\d{4,}/g, "$1");

export function direction(azimuthDeg: number, elevationDeg: number): string {
  const across = Math.round(((azimuthDeg + 540) % 360) - 180);
  const up = Math.round(elevationDeg);
  const side = across % 180 === 0 ? "" : across > 0 ? " left" : " right";
  return `${Math.abs(across)}°${side}, ${Math.abs(up)}° ${up < 0 ? "down" : "up"}`;
}

export function hertz(value: number): string {
  return value < 1000 ? `${decimal(value)} Hz` : `${Number((value / 1000).toFixed(1))} kHz`;
}

/** Such as 1:02:03, or 2:03 below an hour. */
export function clock(timeS: number): string {
  const [hours, minutes, rest] = [timeS / 3600, (timeS / 60) % 60, timeS % 60].map(Math.floor);
  const padded = (part?: number): string => String(part).padStart(2, "0");
  return `${hours ? `${hours}:${padded(minutes)}` : minutes}:${padded(rest)}`;
}

export const clamp = (value: number, least = 0, most = 1): number => Math.min(Math.max(value, least), most);
