// A lane for each key that changes with time. Its dots are that key's keyframes, and move alone.
import {byId, clock, make, onDrag} from "../lib/dom.js";
import {editOf, insertKeyframes, keepLength} from "../model/changes.js";
import {easeInto, isAt, pictureKeysOf, timeJson, trackOf} from "../model/tracks.js";
import {labelOf} from "../panel/fields.js";

/** @typedef {import("../model/editor.js").Editor} Editor */
/** @typedef {import("../lib/types.js").Keyframe} Keyframe */
/** @typedef {import("../lib/types.js").Outline} Outline */

const MAX_DOTS = 400, MAX_LANES = 60;
const USES_TIME = /\b(t|u|frame|path|sound|sound_sum)\b/;

/**
 * Of very many keyframes, an even sample is shown.
 * @param {Keyframe[]} keyframes
 */
export const thinned = keyframes =>
    keyframes.filter((_, i) => i % Math.ceil(keyframes.length / MAX_DOTS) === 0);

/**
 * @param {Outline} outline @param {Keyframe} keyframe @param {string} name @param {number} frame
 */
function moveKey(outline, keyframe, name, frame) {
    if (isAt(keyframe, frame))
        return [];
    const {members} = keyframe, length = keepLength(outline, Math.max(frame, keyframe.frame));
    if (pictureKeysOf(keyframe).length === 1)
        return [...length, editOf(outline, keyframe, "time", timeJson(outline, frame))];
    const way = members.ease ? {ease: JSON.stringify(easeInto(outline, keyframe))} : undefined;
    const flight = name === "center" && members.fly ? {fly: members.fly} : undefined;
    return [editOf(outline, keyframe, name, undefined),
        ...insertKeyframes(outline,
            [{frame, members: {[name]: members[name], ...way, ...flight}}])];
}

export class Lanes {
    /**
     * @param {Editor} editor
     * @param {import("./span.js").Span} span
     * @param {import("../lib/types.js").Key[]} keys
     */
    constructor(editor, span, keys) {
        this.editor = editor;
        this.span = span;
        this.keys = keys.filter(key => key.animates);
        let drawn = "";
        editor.watch(({outline, frame}) => {
            if (drawn !== span.signature)
                this.draw(outline);
            drawn = span.signature;
            for (const dot of byId("lanes").querySelectorAll("button")) {
                const isHere = isAt({frame: Number(dot.dataset.frame)}, frame);
                dot.setAttribute("aria-current",
                    String(isHere && [undefined, dot.name].includes(editor.selectedKey)));
            }
        });
    }

    /** @param {Outline} outline */
    draw(outline) {
        const keyed = new Set(outline.keyframes.flatMap(pictureKeysOf));
        const names = [...new Set([...keyed, ...Object.keys(outline.top)])];
        const moving = this.keys.flatMap(key => names.filter(name =>
            name.split(".")[0] === key.name &&
                (keyed.has(name) || USES_TIME.test(outline.top[name]))));
        byId("lanes").replaceChildren(
            ...moving.slice(0, MAX_LANES).map(name => this.lane(outline, name)));
    }

    /** @param {Outline} outline @param {string} name */
    lane(outline, name) {
        const track = trackOf(outline, name), {span} = this, line = make("i");
        const end = track.length ? span.offsetOf(track[track.length - 1].frame) : 1;
        line.style.width = `${100 * Math.max(0, Math.min(end, 1))}%`;
        line.classList.toggle("expression", !track.length);
        const dots = thinned(track.filter(k => span.shows(k.frame))).map(keyframe => {
            const dot = make("button", {"name": name, "data-frame": String(keyframe.frame),
                "title": `${name}: ${keyframe.members[name].slice(0, 80)}`,
                "aria-label": `${name} at ${clock(keyframe.frame / outline.fps, 2)}`});
            onDrag(dot, start => this.drag(start, keyframe, name));
            dot.onclick = event => event.detail || this.select(keyframe, name);
            return span.put(dot, keyframe.frame);
        });
        return make("div", {}, make("span", {}, labelOf(name)), make("div", {}, line, ...dots));
    }

    /** @param {Keyframe} keyframe @param {string} name */
    select(keyframe, name) {
        this.editor.beforeChange();
        this.editor.selectedKey = name;
        this.editor.seek(keyframe.frame);
    }

    /** @param {PointerEvent} start @param {Keyframe} keyframe @param {string} name */
    drag(start, keyframe, name) {
        const {editor} = this, base = editor.state, {outline} = base;
        this.select(keyframe, name);
        return this.span.follow(start, keyframe.frame, frame => {
            if (!trackOf(outline, name).some(k => k !== keyframe && isAt(k, frame)))
                editor.changeFrom(base, moveKey(outline, keyframe, name, frame), start, frame);
        });
    }
}
