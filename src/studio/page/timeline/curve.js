// The ease of the move that the playhead is in, as a curve with two handles to drag.
import {byId, clamp, contextOf, find, offsetIn, onDrag} from "../lib/dom.js";
import {ACCENT, FAINT, INK, dot, line, sharpenSquare} from "../lib/draw.js";
import {editOf} from "../model/changes.js";
import {STRAIGHT, curveOf, easeOf} from "../model/eases.js";
import {easeInto, inTimeOrder, isAt, pictureKeysOf} from "../model/tracks.js";

/** @typedef {import("../model/editor.js").Editor} Editor */
/** @typedef {import("../lib/types.js").Point} Point */

/** The side of the square from (0, 0) to (1, 1), in the canvas's heights. */
const SIDE = 0.66;
const CURVE_POINTS = 32;

/** @param {number} x @param {number} y @returns {Point} */
const plotted = (x, y) => [(x - 0.5) * SIDE, (0.5 - y) * SIDE];

/**
 * The keyframe at the playhead or after it; of those that set the selected key, if one does.
 * @param {Editor} editor
 */
function nextKeyframe({state: {outline, frame}, selectedKey = ""}) {
    const ahead = inTimeOrder(outline).filter(
        k => k.frame > 0 && (k.frame > frame || isAt(k, frame)) && pictureKeysOf(k).length);
    return ahead.find(k => selectedKey in k.members) ||
        ahead.find(k => isAt(k, ahead[0].frame) && k.members.ease) || ahead[0];
}

/** @param {CanvasRenderingContext2D} context @param {number[]} curve @param {boolean} isTrue */
function drawCurve(context, [x1, y1, x2, y2], isTrue) {
    /** @param {number} first @param {number} second @param {number} s */
    const bezier = (first, second, s) => 3 * s * (1 - s) * (first * (1 - s) + second * s) + s ** 3;
    const points = Array.from({length: CURVE_POINTS + 1}, (_, i) => i / CURVE_POINTS)
        .map(s => plotted(bezier(x1, x2, s), bezier(y1, y2, s)));
    line(context, [plotted(0, 0), plotted(x1, y1), null, plotted(1, 1), plotted(x2, y2)], FAINT);
    line(context, points, isTrue ? ACCENT : FAINT, 2);
    dot(context, plotted(x1, y1), INK, 4);
    dot(context, plotted(x2, y2), INK, 4);
}

/** @param {Editor} editor */
export function addEaseCurve(editor) {
    const canvas = find("ease-curve", HTMLCanvasElement), context = contextOf(canvas);
    editor.watch(({outline}) => {
        const side = sharpenSquare(canvas), keyframe = nextKeyframe(editor);
        context.setTransform(side, 0, 0, side, side / 2, side / 2);
        context.clearRect(-1, -1, 2, 2);
        line(context, [plotted(0, 1), plotted(0, 0), plotted(1, 0)], FAINT);
        const ease = keyframe ? easeInto(outline, keyframe) : "", curve = curveOf(ease);
        byId("ease-name").textContent = !keyframe ? "No move ahead"
            : `Ease of ${pictureKeysOf(keyframe).join(", ")}${curve ? "" : `: ${ease}`}`;
        if (keyframe)
            drawCurve(context, curve || STRAIGHT, Boolean(curve));
    });
    onDrag(canvas, start => {
        const keyframe = nextKeyframe(editor), [x, y] = offsetIn(canvas, start);
        if (!keyframe)
            return () => {};
        const curve = [...curveOf(easeInto(editor.state.outline, keyframe)) || STRAIGHT];
        const [first, second] = [0, 2].map(i => plotted(curve[i], curve[i + 1]))
            .map(handle => Math.hypot(handle[0] - x, handle[1] - y));
        return event => {
            const [right, down] = offsetIn(canvas, event);
            curve.splice(first < second ? 0 : 2, 2, clamp(right / SIDE + 0.5, 0, 1),
                clamp(0.5 - down / SIDE, -0.25, 1.25));
            const json = JSON.stringify(easeOf(curve, 2));
            editor.change(({outline}) => [editOf(outline, keyframe, "ease", json)], start);
        };
    });
}
