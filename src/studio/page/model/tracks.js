// What a scene says at the playhead.
import {Camera} from "./camera.js";
import {Decimal, pairJson, parsePair} from "../lib/decimal.js";
import {parse} from "./values.js";

/** @typedef {import("../lib/types.js").Keyframe} Keyframe */
/** @typedef {import("../lib/types.js").Outline} Outline */
/** @typedef {import("../lib/types.js").State} State */

// As on the server: a playhead this near a keyframe is on it.
const NEAR_FRAMES = 0.1;
const KEYFRAMES_OWN = ["time", "name", "ease", "fly", "fade", "fade_through", "vars"];
const START = {index: -1, frame: 0, members: {}};

/** @param {{frame: number}} keyframe @param {number} frame */
export const isAt = (keyframe, frame) => Math.abs(keyframe.frame - frame) < NEAR_FRAMES;

/** @param {Keyframe[]} track @param {number} frame */
export const lastReached = (track, frame) => track.filter(k => k.frame < frame + NEAR_FRAMES).pop();

/** @param {Outline} outline */
export const inTimeOrder = outline => [...outline.keyframes].sort((a, b) => a.frame - b.frame);

/**
 * The keyframes that set a key, in time order.
 * @param {Outline} outline @param {string} name
 */
export const trackOf = (outline, name) => inTimeOrder(outline).filter(k => name in k.members);

/**
 * A keyframe may be written as several objects with one time.
 * @param {Outline} outline @param {number} frame
 */
export const keyframesAt = (outline, frame) => outline.keyframes.filter(k => isAt(k, frame));

/** @param {Keyframe} keyframe */
export const pictureKeysOf = keyframe =>
    Object.keys(keyframe.members).filter(name => !KEYFRAMES_OWN.includes(name));

/** @param {Outline} outline @param {Keyframe} keyframe @returns {string} */
export function easeInto(outline, keyframe) {
    const lender =
        keyframesAt(outline, keyframe.frame).find(k => k.members.ease && !pictureKeysOf(k).length);
    return parse(keyframe.members.ease || lender?.members.ease || outline.top.ease || "\"linear\"");
}

/** @param {Keyframe} keyframe */
export const nameOf = keyframe => String(JSON.parse(keyframe.members.name || "\"\""));

/**
 * Rounded down, so that a cut shows on its own frame.
 * @param {Outline} outline @param {number} frame
 */
export const timeJson = (outline, frame) =>
    String(Math.floor(frame / outline.fps * 1e4 + 1e-6) / 1e4);

/**
 * The scene's own spelling of a key at the playhead; undefined for a default or a blend.
 * @param {State} state @param {string} name @returns {string | undefined}
 */
export function written({outline, frame}, name, cuts = false) {
    const track = trackOf(outline, name);
    const last = lastReached(track, frame);
    const next = track.find(k => k.frame >= frame + NEAR_FRAMES);
    const blends = next && !cuts && easeInto(outline, next) !== "hold";
    if (blends && !isAt(last || START, frame))
        return undefined;
    return last ? last.members[name] : outline.top[name];
}

/**
 * @typedef {object} Move A key's way from one of its keyframes to the next.
 * @property {number} start The frame at which it starts.
 * @property {string | undefined} from The value there, unless that is the default.
 * @property {Keyframe} to
 * @property {number} share Of its time that has passed.
 */

/**
 * @param {Outline} outline @param {string} name @param {number} frame @returns {Move | undefined}
 */
export function moveThrough(outline, name, frame) {
    const track = trackOf(outline, name), to = track.find(k => k.frame >= frame + NEAR_FRAMES);
    const last = lastReached(track, frame);
    const start = last ? last.frame : 0, from = (last ? last.members : outline.top)[name];
    return to && frame - start >= NEAR_FRAMES
        ? {start, from, to, share: (frame - start) / (to.frame - start)} : undefined;
}

/**
 * The resolved value as JSON, with no more digits than the picture can show.
 * @param {State} state @param {string} name
 */
export function resolved(state, name) {
    const {values} = state.instant;
    const value = name.startsWith("vars.") ? values.vars[name.slice("vars.".length)] : values[name];
    if (name === "zoom")
        return zoomOf(state).toJson();
    if ((name === "center" || name === "c") && Array.isArray(value))
        return pairJson(new Camera(parsePair(value), zoomOf(state)).roundCenter);
    return JSON.stringify(typeof value === "number" ? Number(value.toPrecision(8)) : value);
}

/** @param {State} state */
function zoomOf(state) {
    const [mantissa, depth] = Decimal.parse(state.instant.values.zoom).split();
    return Decimal.parse(`${mantissa.toPrecision(8)}e${depth}`);
}

/**
 * A centre may be written with more digits than the zoom resolves, and those are kept.
 * @param {State} state
 */
export function cameraOf(state) {
    const {rotation, flip, stretch = 1, stretch_angle = 0} = state.instant.values;
    const center = parse(written(state, "center") || "0");
    const isPlain = Array.isArray(center) && center.every(Decimal.spells);
    return new Camera(parsePair(isPlain ? center : parse(resolved(state, "center"))), zoomOf(state),
        {rotation, flip, stretch, stretch_angle});
}

/**
 * A scene of the picture at the playhead alone, with some keys changed.
 * @param {State} state @param {Record<string, unknown>} changes
 */
export function stillOf(state, changes) {
    const {width, height, top} = state.outline;
    return JSON.stringify({
        width,
        height,
        ...state.instant.values,
        ...top.curve_points && {curve_points: JSON.parse(top.curve_points)},
        // An automatic limit must be worked out again for another place.
        .../auto/i.test(written(state, "iterations", true) || "auto") && {iterations: "auto"},
        ...changes,
    });
}
