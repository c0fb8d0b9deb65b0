// The orbit of the point under the pointer, or of the view's middle when there is no pointer.
import {button, contextOf, find, offsetIn, byId, setPressed} from "../lib/dom.js";
import {ask} from "../lib/server.js";
import {ACCENT, FAINT, INK, circle, dot, line, sharpenSquare} from "../lib/draw.js";

/** @typedef {import("../lib/types.js").Point} Point */

const ESCAPE = "#ff7b72", REST_MS = 150;

// The plot is to scale out to 2, and logarithmic from there to the escape circle. Radii in heights.
const PLAIN_RADIUS = 0.34, ESCAPE_RADIUS = 0.44, EDGE_RADIUS = 0.485;

/** @param {Point} point @param {number} bailout @returns {Point} */
function plotted([re, im], bailout) {
    const size = Math.hypot(re, im), inner = bailout > 2.5 ? PLAIN_RADIUS : ESCAPE_RADIUS;
    const knee = bailout > 2.5 ? 2 : bailout;
    const beyond = size > bailout ? EDGE_RADIUS
        : inner + (ESCAPE_RADIUS - inner) * Math.log(size / knee) / Math.log(bailout / knee);
    const scale = size <= knee ? inner / knee : beyond / size;
    return [re * scale, -im * scale];
}

/** @param {CanvasRenderingContext2D} context @param {Point[]} points */
function drawOrbit(context, points) {
    line(context, points, `${ACCENT}b0`);
    points.forEach(point => dot(context, point, ACCENT));
    if (points.length)
        dot(context, points[0], INK, 3);
}

export class OrbitView {
    /**
     * @param {import("../model/editor.js").Editor} editor @param {import("./view.js").View} view
     */
    constructor(editor, view) {
        this.editor = editor;
        this.view = view;
        this.canvas = find("orbit", HTMLCanvasElement);
        /** @type {Point} */
        this.offset = [0, 0];
        /** @type {import("../lib/types.js").Orbit | undefined} */
        this.orbit = undefined;
        this.isAsking = this.isStale = this.isOnView = false;

        let timer = 0;
        editor.watch(() => {
            clearTimeout(timer);
            if (!view.isPlaying)
                timer = setTimeout(() => this.follow(this.offset), REST_MS);
        });
        view.canvas.addEventListener("pointermove", event => {
            if (!event.buttons)
                this.follow(offsetIn(view.canvas, event));
        });
        view.canvas.addEventListener("keydown", () => {
            this.offset = [0, 0];
        });
        button("orbit-on-view").onclick = () => this.toggle();
        view.overlays.set("orbit", context => this.paintOnView(context));
    }

    toggle() {
        this.isOnView = !this.isOnView;
        setPressed(button("orbit-on-view"), this.isOnView);
        this.view.paint();
    }

    /** @param {Point} offset */
    async follow(offset) {
        this.offset = offset;
        this.isStale = true;
        if (this.isAsking)
            return;
        this.isAsking = true;
        while (this.isStale) {
            this.isStale = false;
            const {text, frame} = this.editor.shown;
            const [re, im] = this.view.camera.pointAt(this.offset).map(String);
            this.orbit = await ask("orbit", {text, frame, re, im}).catch(() => undefined);
            this.paint();
        }
        this.isAsking = false;
    }

    paint() {
        const side = sharpenSquare(this.canvas), context = contextOf(this.canvas), {orbit} = this;
        const {bailout, formula} = this.editor.state.instant.values;
        const isNewton = /newton/i.test(formula);
        context.setTransform(side, 0, 0, side, side / 2, side / 2);
        context.clearRect(-1, -1, 2, 2);
        line(context, [[-0.5, 0], [0.5, 0], null, [0, -0.5], [0, 0.5]], FAINT);
        for (const radius of [1, 2])
            circle(context, [0, 0], plotted([radius, 0], bailout)[0], FAINT);
        if (!isNewton)
            circle(context, [0, 0], ESCAPE_RADIUS, ESCAPE);
        if (orbit)
            drawOrbit(context, orbit.points.map(point => plotted(point, bailout)));
        byId("orbit-readout").textContent = !orbit ? "" : !orbit.escaped
            ? `Still inside after ${orbit.steps} steps`
            : `${isNewton ? "Settles" : "Escapes"} at step ${orbit.steps}, ` +
              `count ${orbit.count.toFixed(2)}`;
        if (this.isOnView)
            this.view.paint();
    }

    /** @param {CanvasRenderingContext2D} context */
    paintOnView(context) {
        if (!this.isOnView || !this.orbit)
            return;
        const {camera} = this.view, {bailout} = this.editor.state.instant.values;
        drawOrbit(context, this.orbit.points.map(point => camera.offsetNear(point)));
        const radius = bailout * camera.zoom.toNumber() / 4;
        if (radius < 1000)
            circle(context, camera.offsetNear([0, 0]), radius, ESCAPE);
    }
}
