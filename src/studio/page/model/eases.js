// Eases as cubic Bézier curves from (0, 0) to (1, 1), given as [x1, y1, x2, y2].

export const STRAIGHT = [1 / 3, 1 / 3, 2 / 3, 2 / 3];

/** @type {Record<string, number[]>} */
const NAMED = {
    linear: STRAIGHT, ease: [0.25, 0.1, 0.25, 1], easein: [0.42, 0, 1, 1],
    easeout: [0, 0, 0.58, 1], easeinout: [0.42, 0, 0.58, 1],
};

/** @param {string} ease */
export const plainName = ease => ease.toLowerCase().replace(/[-_ ]/g, "");

/**
 * @param {string} ease As a scene writes it, without quotes.
 * @returns {number[] | undefined} None for `hold`, `smooth` and `steps`.
 */
export function curveOf(ease) {
    const [, list] = /^\s*cubic[-_ ]?bezier\s*\((.*)\)/i.exec(ease) || [];
    const numbers = list && list.split(",").map(
        fraction => fraction.split("/").map(Number).reduce((above, below) => above / below));
    return numbers ? numbers.every(Number.isFinite) ? numbers : undefined : NAMED[plainName(ease)];
}

/** @param {number[]} curve @param {number} decimals */
export const easeOf = (curve, decimals) =>
    `cubic-bezier(${curve.map(number => Number(number.toFixed(decimals))).join(", ")})`;

/**
 * De Casteljau's construction for one coordinate: the control values of both halves.
 * @param {number} first @param {number} second @param {number} s
 */
function halve(first, second, s) {
    /** @param {number} a @param {number} b */
    const mix = (a, b) => a + (b - a) * s;
    const start = mix(0, first), middle = mix(first, second), end = mix(second, 1);
    const left = mix(start, middle), right = mix(middle, end), cut = mix(left, right);
    return {cut, before: [start / cut, left / cut],
        after: [(right - cut) / (1 - cut), (end - cut) / (1 - cut)]};
}

/**
 * The two eases that, one after the other, move just as `ease` does.
 * @param {string} ease
 * @param {number} share Of the time, at the cut.
 * @returns {string[] | undefined} None if no two can.
 */
export function splitEase(ease, share) {
    const curve = curveOf(ease);
    if (!curve || plainName(ease) === "linear")
        return curve && [ease, ease];
    let low = 0, high = 1;
    while (high - low > 1e-12) {
        const middle = (low + high) / 2;
        [low, high] =
            halve(curve[0], curve[2], middle).cut < share ? [middle, high] : [low, middle];
    }
    const x = halve(curve[0], curve[2], low), y = halve(curve[1], curve[3], low);
    const isValid = [...x.before, ...x.after].every(value => value > -1e-7 && value < 1 + 1e-7) &&
                    [...y.before, ...y.after].every(value => Math.abs(value) < 1000);
    return isValid ? /** @type {const} */ (["before", "after"]).map(
        half => easeOf([x[half][0], y[half][0], x[half][1], y[half][1]], 5)) : undefined;
}
