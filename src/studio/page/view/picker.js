// The Julia picker: c, and its path, on a map of the set that has c as its pixel.
import {Camera} from "../model/camera.js";
import {Decimal, parsePair} from "../lib/decimal.js";
import {ARROWS, ZOOM_KEYS, button, contextOf, find, hasModifier, offsetIn, onDrag, byId,
    setPressed, wheelFactor} from "../lib/dom.js";
import {Preview} from "./preview.js";
import {ACCENT, INK, circle, dot, line, sharpenSquare} from "../lib/draw.js";
import {assign, movedTo} from "../model/changes.js";

/** @typedef {import("../lib/decimal.js").Pair} Pair */
/** @typedef {import("../lib/types.js").Point} Point */
/** @typedef {import("../lib/types.js").State} State */

const WHOLE_SET = new Camera(parsePair(["-0.4", "0"]), Decimal.parse("1.15"));
const FIRST_C = parsePair(["-0.8", "0.156"]);
const OVERSAMPLING = 2, REST_MS = 150;
const LOOK = {
    palette: {stops: [[0, "#141925"], [0.25, "#35507a"], [0.6, "#b9d2f0"]]},
    curve: "log", density: 0.1, inside: "#07090d",
};

/**
 * The formula at the playhead, seen by `camera`.
 * @param {State} state @param {Camera} camera
 */
function mapScene({instant: {values, mapStart}}, camera) {
    const {formula, power, vars, bailout, until, converge} = values;
    return JSON.stringify({
        ...LOOK, formula: formula === "julia" ? "mandelbrot" : formula, power, vars, bailout,
        until, converge,
        center: camera.center.map(String), zoom: String(camera.zoom), z0: mapStart || null,
    });
}

export class Picker {
    /** @param {import("../model/editor.js").Editor} editor */
    constructor(editor) {
        this.editor = editor;
        this.canvas = find("map", HTMLCanvasElement);
        this.camera = WHOLE_SET;
        /** @type {(Point | null)[]} */
        this.path = [];
        /** The last value that c had, for coming back to. */
        this.c = FIRST_C;
        // A map that cannot be drawn stays as it was; the view reports what is wrong.
        this.preview = new Preview(() => this.paint(), () => {});
        let timer = 0, shown = "";
        editor.watch(state => {
            this.show(state);
            // A formula that changes with time would need a new kernel for each frame's map.
            const text = mapScene(state, WHOLE_SET);
            if (text === shown)
                return;
            shown = text;
            clearTimeout(timer);
            timer = setTimeout(() => this.refresh(), REST_MS);
        });
        this.listen();
    }

    /** @param {(Point | null)[]} path */
    showPath(path) {
        this.path = path;
        this.paint();
    }

    get isJulia() {
        return Boolean(this.editor.freeLook.c) || this.editor.state.instant.values.c !== "pixel";
    }

    /** @param {State} state */
    show({instant: {values: {c}}}) {
        if (this.isJulia && !this.editor.queue.length)
            this.c = this.editor.freeLook.c || parsePair(c);
        setPressed(button("as-set"), !this.isJulia);
        setPressed(button("as-julia"), this.isJulia);
        this.paint();
    }

    refresh() {
        const {camera} = this, text = mapScene(this.editor.state, camera);
        const side = OVERSAMPLING * sharpenSquare(this.canvas);
        this.preview.show({text, frame: 0, width: side, height: side, camera});
        this.paint();
    }

    paint() {
        const context = contextOf(this.canvas), {camera} = this;
        this.preview.paint(context, camera);
        line(context, this.path.map(point => point && camera.offsetNear(point)), ACCENT, 1.5);
        const isPixel = !this.isJulia;
        const [re, im] = this.c.map(value => value.toNumber());
        byId("c-readout").textContent = isPixel ? "Drag on the map to pick a Julia set"
            : `c = ${re.toFixed(4)} ${im < 0 ? "−" : "+"} ${Math.abs(im).toFixed(4)}i`;
        if (!isPixel) {
            circle(context, camera.offsetOf(this.c), 0.028, INK, 1.5);
            dot(context, camera.offsetOf(this.c), INK);
        }
    }

    /**
     * Moves c, and its path with it; or, with no c, returns to the whole set. The formulas
     * `mandelbrot` and `julia` each insist on one of the two, so they swap.
     * @param {Pair | undefined} c @param {unknown} [gesture]
     */
    pick(c, gesture) {
        const [unfit, fit] = c ? ["mandelbrot", "julia"] : ["julia", "mandelbrot"];
        this.c = c || this.c;
        const {editor} = this;
        if (c && (!editor.autoKey || editor.isLooking || !movedTo(editor.state, "c", c)))
            return editor.look({...editor.freeLook, c});
        editor.freeLook.c = undefined;
        editor.change(state => assign(state, {
            c: (c && movedTo(state, "c", c)) || "\"pixel\"",
            ...state.instant.values.formula === unfit ? {formula: `"${fit}"`} : {},
        }), gesture);
        this.paint();
    }

    /** @param {number} factor @param {Point} offset */
    zoom(factor, offset) {
        const camera = this.camera.zoomed(factor, offset);
        this.camera = camera.zoom.toNumber() < WHOLE_SET.zoom.toNumber() / 4 ? this.camera : camera;
        this.refresh();
    }

    listen() {
        const {canvas} = this;
        onDrag(canvas, start => {
            /** @param {PointerEvent} event */
            const move = event => this.pick(this.camera.pointAt(offsetIn(canvas, event)), start);
            move(start);
            return move;
        });
        canvas.addEventListener("wheel", event => {
            event.preventDefault();
            this.zoom(wheelFactor(event), offsetIn(canvas, event));
        }, {passive: false});
        canvas.addEventListener("keydown", event => this.press(event));
        button("as-set").onclick = () => this.pick(undefined);
        button("as-julia").onclick = () => {
            if (!this.isJulia)
                this.pick(this.c);
        };
        button("map-reset").onclick = () => {
            this.camera = WHOLE_SET;
            this.refresh();
        };
    }

    /** @param {KeyboardEvent} event */
    press(event) {
        const arrow = ARROWS[event.key], factor = ZOOM_KEYS[event.key];
        if (hasModifier(event) || !(arrow || factor))
            return;
        event.preventDefault();
        const step = event.shiftKey ? 0.001 : 0.01, aboutC = new Camera(this.c, this.camera.zoom);
        if (arrow) {
            this.pick(aboutC.pointAt([arrow[0] * step, arrow[1] * step]), "c");
        } else {
            this.camera = aboutC;
            this.zoom(factor, [0, 0]);
        }
    }
}
