// What a scene says at the playhead, and where in its text a change belongs.
import {Camera} from "./camera.js";
import {Decimal, pairJson, parsePair} from "./decimal.js";

/** @typedef {import("./types.js").Edit} Edit */
/** @typedef {import("./types.js").Keyframe} Keyframe */
/** @typedef {import("./types.js").Members} Members */
/** @typedef {import("./types.js").Outline} Outline */
/** @typedef {import("./types.js").State} State */

// As on the server: a playhead this near a keyframe is on it.
const NEAR_FRAMES = 0.1;
const CAMERA = ["center", "zoom"];
const START = {index: -1, frame: 0, members: {}};

/** @param {Keyframe} keyframe @param {number} frame */
export const isAt = (keyframe, frame) => Math.abs(keyframe.frame - frame) < NEAR_FRAMES;

/** @param {Outline} outline */
export const inTimeOrder = outline => [...outline.keyframes].sort((a, b) => a.frame - b.frame);

/**
 * The keyframes that set a key, in time order.
 * @param {Outline} outline @param {string} name
 */
export const trackOf = (outline, name) => inTimeOrder(outline).filter(k => name in k.members);

/** @param {State} state */
export const keyframeHere = ({outline, frame}) => outline.keyframes.find(k => isAt(k, frame));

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
    const last = track.filter(k => k.frame < frame + NEAR_FRAMES).pop();
    const next = track.find(k => k.frame >= frame + NEAR_FRAMES);
    const blends = next && !cuts && (next.members.ease || outline.top.ease) !== "\"hold\"";
    if (blends && !isAt(last || START, frame))
        return undefined;
    return last ? last.members[name] : outline.top[name];
}

/**
 * The resolved value as JSON.
 * @param {State} state @param {string} name
 */
export function resolved({instant: {values}}, name) {
    const value = name.startsWith("vars.") ? values.vars[name.slice("vars.".length)] : values[name];
    if (name === "zoom") {
        const [mantissa, depth] = Decimal.parse(value).split();
        return Decimal.parse(`${mantissa.toPrecision(8)}e${depth}`).toJson();
    }
    const isPair = (name === "center" || name === "c") && Array.isArray(value);
    return isPair ? pairJson(parsePair(value)) : JSON.stringify(value);
}

/**
 * A centre may be written with more digits than the zoom resolves, and those are kept.
 * @param {State} state
 */
export function cameraOf(state) {
    const {center, zoom, rotation, flip} = state.instant.values;
    const parts = (written(state, "center") || "").replace(/[[\]" ]/g, "").split(",");
    const isPlain = parts.length === 2 && parts.every(Decimal.spells);
    return new Camera(parsePair(isPlain ? parts : center), Decimal.parse(zoom), rotation, flip);
}

/**
 * @param {Outline} outline
 * @param {Keyframe | undefined} keyframe Or the top level.
 * @param {string} name
 * @param {string | undefined} value Or none, to remove the key.
 * @returns {Edit}
 */
export function editOf(outline, keyframe, name, value) {
    const path = keyframe ? ["keyframes", keyframe.index] : [];
    const [key, member] = name.split(".");
    if (member && !(key in (keyframe ? keyframe.members : outline.top)))
        return {path: [...path, key], value: value && `{ "${member}": ${value} }`};
    return {path: [...path, ...name.split(".")], value};
}

/**
 * A film with no `duration` ends by its last keyframe, and would change length with that.
 * @param {Outline} outline
 * @param {number} frame That of a keyframe which comes or goes.
 * @returns {Edit[]}
 */
export function keepLength(outline, frame) {
    if ("duration" in outline.top || outline.keyframes.some(k => k.frame > frame))
        return [];
    return [{path: ["duration"], value: timeJson(outline, outline.frames)}];
}

/** @param {State} state @param {Members} members @returns {Edit[]} */
function newKeyframe({outline, frame}, members) {
    const parts = Object.entries({time: timeJson(outline, frame), ...members}).map(
        ([name, value]) => {
            const [key, member] = name.split(".");
            return member ? `"${key}": { "${member}": ${value} }` : `"${key}": ${value}`;
        });
    const later = outline.keyframes.find(k => k.frame > frame);
    const index = later ? later.index : outline.keyframes.length;
    return [
        ...keepLength(outline, frame),
        ...outline.keyframes.length ? [] : [{path: ["keyframes"], value: "[]"}],
        {path: ["keyframes", index], value: `{ ${parts.join(", ")} }`, insert: true},
    ];
}

/**
 * A dive that only sets `zoom` must keep its target when an earlier keyframe gains a centre.
 * @param {State} state @returns {Edit[]}
 */
function keepTarget(state) {
    const later = inTimeOrder(state.outline).filter(k => k.frame > state.frame + NEAR_FRAMES);
    const dive = later.every(k => !k.members.center) && later.find(k => k.members.zoom);
    return dive ? [editOf(state.outline, dive, "center", written(state, "center") || "0")] : [];
}

/**
 * Gives keys new values at the playhead. A keyframe there takes them. Elsewhere a key that is
 * animated gets a new keyframe, and any other changes for the whole film.
 * @param {State} state @param {Members} members @returns {Edit[]}
 */
export function assign(state, members) {
    const {outline, frame} = state, names = Object.keys(members);
    const here = outline.keyframes.filter(k => isAt(k, frame));
    const related = names.some(name => CAMERA.includes(name)) ? [...names, ...CAMERA] : names;
    const isAnimated = related.some(name => trackOf(outline, name).length);
    const pins = "center" in members ? keepTarget(state) : [];
    if (!here.length && frame > 0 && isAnimated)
        return [...pins, ...newKeyframe(state, members)];
    return [...pins, ...names.map(name => {
        const keyframe = here.find(k => name in k.members) || (frame > 0 ? here[0] : undefined);
        return editOf(outline, keyframe, name, members[name]);
    })];
}

/**
 * Takes a key out of the keyframe at the playhead, or else out of the top level.
 * @param {State} state @param {string} name @returns {Edit[]}
 */
export function unassign({outline, frame}, name) {
    const keyframe = trackOf(outline, name).find(k => isAt(k, frame));
    return keyframe || name in outline.top ? [editOf(outline, keyframe, name, undefined)] : [];
}

/**
 * Puts keys, as they are at the playhead, into a keyframe there.
 * @param {State} state @param {string[]} names @returns {Edit[]}
 */
export function capture(state, names, cuts = false) {
    const {outline, frame} = state, keyframe = keyframeHere(state);
    const missing = names.filter(name => !trackOf(outline, name).some(k => isAt(k, frame)));
    const members = Object.fromEntries(
        missing.map(name => [name, written(state, name, cuts) || resolved(state, name)]));
    return keyframe ? missing.map(name => editOf(outline, keyframe, name, members[name]))
        : newKeyframe(state, members);
}

/**
 * What "Add keyframe" holds: the camera, and c if it is a plain value.
 * @param {State} state
 */
export function poseKeys(state) {
    const hasC = state.instant.values.c !== "pixel" && !/^\{/.test(written(state, "c") || "");
    return [...CAMERA, ...state.instant.values.rotation ? ["rotation"] : [], ...hasC ? ["c"] : []];
}
