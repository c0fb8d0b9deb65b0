#include "media/converter.h"

#include "base/memory.h"
#include "base/text.h"

#include <libavfilter/avfilter.h>
#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
#include <libavutil/pixdesc.h>

#include <stdlib.h>

struct converter {
    AVFilterGraph *graph;
    AVFilterContext *source, *sink;
};

static void describe_steps(struct text *graph, const struct encoding *encoding)
{
    /* A palette for each frame follows a drifting colour scheme, and needs no second pass. An
     * ordered dither stays put from frame to frame, where error diffusion would crawl. */
    if (encoding->pixels == AV_PIX_FMT_PAL8) {
        text_append(graph, "split[picture][sample];"
                           "[sample]palettegen=stats_mode=single:reserve_transparent=0[palette];"
                           "[picture][palette]paletteuse=new=1:dither=bayer:bayer_scale=4");
        return;
    }
    struct color_tags tags = color_tags_of(encoding->pixels);
    text_printf(graph,
                "scale=flags=bicubic+accurate_rnd+bitexact:in_color_matrix=bt709:"
                "out_color_matrix=%s:out_range=%s,format=%s",
                tags.matrix == AVCOL_SPC_BT470BG ? "bt601" : "bt709",
                tags.range == AVCOL_RANGE_JPEG ? "full" : "limited",
                av_get_pix_fmt_name(encoding->pixels));
}

/* The filter of that kind in the graph, which holds exactly one. */
static AVFilterContext *find_filter(const AVFilterGraph *graph, const char *kind)
{
    unsigned i = 0;
    while (graph->filters[i]->filter != avfilter_get_by_name(kind))
        i++;
    return graph->filters[i];
}

struct converter *converter_create(const struct encoding *encoding, struct error *err)
{
    struct text graph = {0};
    AVRational rate = encoding->params.rate;
    text_printf(&graph, "buffer=video_size=%dx%d:pix_fmt=%s:time_base=%d/%d:pixel_aspect=1/1,",
                encoding->width, encoding->height, av_get_pix_fmt_name(encoding->source_pixels),
                rate.den, rate.num);
    describe_steps(&graph, encoding);
    text_append(&graph, ",buffersink");

    struct converter *converter = NEW(struct converter, 1);
    converter->graph = libav_need(avfilter_graph_alloc());
    converter->graph->nb_threads = 1;
    int code = avfilter_graph_parse_ptr(converter->graph, graph.data, NULL, NULL, NULL);
    text_free(&graph);
    if (code >= 0)
        code = avfilter_graph_config(converter->graph, NULL);
    if (code < 0) {
        error_set(err, STATUS_FAILED, "cannot convert pictures for %s: %s", encoding->codec->name,
                  libav_cause(code));
        converter_destroy(&converter);
        return NULL;
    }
    converter->source = find_filter(converter->graph, "buffer");
    converter->sink = find_filter(converter->graph, "buffersink");
    return converter;
}

void converter_destroy(struct converter **converter)
{
    if (!*converter)
        return;
    avfilter_graph_free(&(*converter)->graph);
    free(*converter);
    *converter = NULL;
}

int converter_send(struct converter *converter, AVFrame *frame)
{
    return av_buffersrc_add_frame(converter->source, frame);
}

int converter_receive(struct converter *converter, AVFrame *frame)
{
    return av_buffersink_get_frame(converter->sink, frame);
}
