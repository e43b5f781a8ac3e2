// A layered body. Its meshes are bare grids of columns and rows, and each vertex is fetched here from the nodes of
// the interfaces. So hiding, peeling, stepping, exploding and exaggerating change only the table of layers.

#import bevy_pbr::mesh_functions::{get_tag, get_world_from_local}
#import loftwind::common::{Cut, beyond, length_per_pixel, linear_from_srgb, toward_eye, view, zoom}
#import loftwind::shading::{ANGLE, BRIDGING, GAPS, NORMALS, PLIES, SLIPPAGE, STOPS, THICKNESS, ZEBRA, field_value, matt, ramp_place, true_colour, zebra}

// What an entity draws, in the order of `Piece`.
const OUTER: u32 = 0u;
const INNER: u32 = 1u;
const OUTER_LINE: u32 = 2u;
const INNER_LINE: u32 = 3u;
const WALLS: u32 = 4u;
const CAPS: u32 = 5u;
const SLICE: u32 = 6u;
const TAPE: u32 = 7u;

// Of `Coat`.
const GHOST: u32 = 1u;

const INK: vec3<f32> = vec3(0.013, 0.018, 0.027);
const FAR: f32 = 1e9;

// After the nodes come one for each column and one for each row. Their `offset.x` is the share of the way round, or
// the distance along. A row's `offset.y` is that distance in local girths, in which a helix is a straight line.
// Last come the maps of the layers of tape, with slippage, lift, angle, gap, bend and the distance for lines of fibre.
// A laminate has one map instead: depth and half-thickness in plies, and as its normal the place on the flat pattern.
struct Node {
    offset: vec3<f32>,
    k1: f32,
    normal: vec3<f32>,
    k2: f32,
}

// The first is the mandrel.
struct Layer {
    colour: u32,
    // It has ended where it is thinner.
    least: f32,
    angle: f32,
    // 0 for none, 1 for one direction and 2 for both.
    fibres: f32,
    // The sum of the linear colours up to it, and its share of a usual layer's thickness.
    sum: vec4<f32>,
    // The row at which it is cut back (negative if it is hidden), its lift, and the interfaces that bound its run.
    place: vec4<f32>,
    // The rows of its outer side, and of its inner.
    rows: vec4<f32>,
}

struct Look {
    cut: Cut,
    ramp: array<vec4<f32>, STOPS>,
    // The first and the last column of each sector, and 1 if it has edges.
    sectors: array<vec4<f32>, 2>,
    ways: array<vec4<f32>, 2>,
    // The layer that is going on and the share of it, the nodes in a row of a map, and the size if bands are drawn.
    tape: vec4<f32>,
    // Columns, rows, interfaces, and lines of fibre round the body.
    grid: vec4<u32>,
    range: vec2<f32>,
    // 1 for an end that comes to a point, and so has no edge.
    poles: vec2<f32>,
    overlay: u32,
    is_logarithmic: u32,
    exaggeration: f32,
    coat: u32,
    // The first is the number of plies on each face of a laminate, or 0.
    ranks: vec4<f32>,
    layers: array<Layer, 1001>,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> look: Look;
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<storage, read> nodes: array<Node>;

struct Vertex {
    @builtin(instance_index) instance: u32,
    // A side or a cap: column and row. A wall: the step along it, 0 inside or 1 outside, and which wall. A slice: its point.
    // A band: column, row, and -1 to 1 across it.
    @location(0) position: vec3<f32>,
    // A band: slippage, lift and angle.
    @location(1) normal: vec3<f32>,
    // A slice: column, row, the share through the layer, and the layer.
    // A band: gap, bend, the share of the tape, and the layer with its way along the body as a fraction.
    @location(2) place: vec4<f32>,
}

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(perspective, centroid) normal: vec3<f32>,
    @location(1) @interpolate(perspective, centroid) fields: vec3<f32>,
    // A side: the share of the way round, and the distance along in girths. A wall or a slice: w.
    // A band: the place across it, and its way.
    @location(2) chart: vec2<f32>,
    // How far it lies from the start and the end of its sector, and of its length.
    @location(3) margins: vec4<f32>,
    // Negative where a cut takes it away, and where its layer has ended.
    @location(4) kept: vec2<f32>,
    @location(5) @interpolate(flat) piece: u32,
    @location(6) @interpolate(flat) layer: u32,
    // A side's length in pixels.
    @location(7) @interpolate(flat) length: f32,
    @location(8) @interpolate(flat) colour: u32,
}

struct Pixel {
    @location(0) colour: vec4<f32>,
    @builtin(sample_mask) samples: u32,
}

fn is_outline(piece: u32) -> bool {
    return piece == OUTER_LINE || piece == INNER_LINE;
}

fn wrapped(column: u32) -> u32 {
    return select(column, column - (look.grid.x - 1u), column >= look.grid.x);
}

fn mixed(a: Node, b: Node, t: f32) -> Node {
    return Node(mix(a.offset, b.offset, t), mix(a.k1, b.k1, t), mix(a.normal, b.normal, t), mix(a.k2, b.k2, t));
}

// From a table whose rows are `width` long.
fn between_rows(start: u32, width: u32, row: f32) -> Node {
    let first = start + u32(row) * width;
    if fract(row) == 0.0 {
        return nodes[first];
    }
    return mixed(nodes[first], nodes[first + width], fract(row));
}

fn node_at(level: u32, column: u32, row: f32) -> Node {
    return between_rows(level * look.grid.y * look.grid.x + wrapped(column), look.grid.x, row);
}

fn first_map() -> u32 {
    return look.grid.x * (look.grid.y * look.grid.z + 1u) + look.grid.y;
}

// From 1 at either face. The core's is one more than any ply's.
fn rank_of(number: u32) -> f32 {
    return look.ranks.x + 1.0 - abs(f32(number) - look.ranks.x - 1.0);
}

// Positive within a ply's outline. For the core, the depth from which `core_margin` follows.
fn ply_margin(number: u32, depth: f32, half_thickness: f32) -> f32 {
    let rank = rank_of(number);
    if rank > look.ranks.x {
        return max(depth, min(floor(half_thickness + 0.5) - 0.25, half_thickness));
    }
    return min(half_thickness + 0.5 - rank, select(depth + 1.0 - rank, FAR, rank < 1.5));
}

// Core lies under the last ply, and wherever less than half a ply is left.
fn core_margin(depth: f32) -> f32 {
    return max(0.25 - abs(fract(depth + 0.25) - 0.5), depth - look.ranks.x);
}

fn lie_at(number: u32, column: u32, row: f32) -> Node {
    let width = u32(look.tape.z);
    return between_rows(first_map() + (number - 1u) * look.grid.y * width + min(wrapped(column), width - 1u), width, row);
}

fn tape_value(slippage_lift_angle: vec3<f32>, gap: f32, bend: f32) -> f32 {
    switch look.overlay {
        case SLIPPAGE: { return slippage_lift_angle.x; }
        case BRIDGING: { return slippage_lift_angle.y; }
        case ANGLE: { return slippage_lift_angle.z; }
        case GAPS: { return gap; }
        default: { return bend; }
    }
}

fn share_round(column: u32) -> f32 {
    return nodes[look.grid.x * look.grid.y * look.grid.z + wrapped(column)].offset.x + f32(column >= look.grid.x);
}

fn along(row: f32) -> vec2<f32> {
    let below = min(u32(row), look.grid.y - 2u);
    let first = look.grid.x * (look.grid.y * look.grid.z + 1u) + below;
    return mix(nodes[first].offset.xy, nodes[first + 1u].offset.xy, row - f32(below));
}

fn drawn(base: Node, own: Node) -> vec3<f32> {
    return base.offset + (own.offset - base.offset) * look.exaggeration;
}

fn margins(column: u32, row: f32, sector: vec4<f32>, end: f32) -> vec4<f32> {
    let share = share_round(column);
    let reach = along(row).x;
    let edges = vec2(share - share_round(u32(sector.x)), share_round(u32(sector.y)) - share);
    let is_pole = vec2(look.poles.x > 0.5, look.poles.y > 0.5 && end >= f32(look.grid.y - 1u));
    return vec4(select(vec2(FAR), edges, sector.z > 0.5), select(vec2(reach, along(end).x - reach), vec2(0.25 * FAR), is_pole));
}

fn side(in: Vertex, sector: vec4<f32>, out: ptr<function, Fragment>) -> vec3<f32> {
    let number = (*out).layer;
    let layer = look.layers[number];
    let is_inner = (*out).piece == INNER || (*out).piece == INNER_LINE;
    let rows = select(layer.rows.xy, layer.rows.zw, is_inner);
    let column = u32(min(sector.x + in.position.x, sector.y));
    let row = clamp(floor(rows.x) + in.position.y, rows.x, rows.y);
    let base = node_at(0u, column, row);
    let below = node_at(max(number, 1u) - 1u, column, row);
    var own = node_at(number, column, row);
    (*out).kept.y = select(distance(own.offset, below.offset) - layer.least, FAR, number == 0u);
    if is_inner {
        own = below;
    }
    (*out).normal = own.normal;
    if look.overlay == 0u || is_outline((*out).piece) {
        (*out).normal = normalize(base.normal + (own.normal - base.normal) * look.exaggeration);
    }
    (*out).fields = vec3(own.k1, own.k2, 0.0);
    if look.overlay == THICKNESS {
        let other = node_at(u32(select(layer.place.z, layer.place.w, is_inner)), column, row);
        (*out).fields.z = abs(dot(own.offset - other.offset, own.normal));
    }
    (*out).chart = vec2(share_round(column), along(row).y);
    if number > 0u && look.tape.z > 0.5 {
        let lie = lie_at(number, column, row);
        (*out).chart.y = lie.normal.y;
        (*out).fields.z = select((*out).fields.z, tape_value(lie.offset, lie.k1, lie.normal.x), look.overlay >= ANGLE);
    }
    if look.ranks.x > 0.5 {
        let ply = between_rows(first_map() + column, look.grid.x, row);
        (*out).kept.y = ply_margin(number, ply.offset.x, ply.offset.y);
        (*out).chart = ply.normal.xy;
        // A laminate has two outsides.
        (*out).fields = select((*out).fields, vec3(-own.k2, -own.k1, (*out).fields.z), is_inner);
        (*out).fields.z = select((*out).fields.z, ply.offset.y, look.overlay == PLIES);
    }
    (*out).margins = margins(column, row, sector, layer.place.x);
    (*out).length = (along(rows.y).x - along(rows.x).x) / length_per_pixel();
    return drawn(base, own);
}

// Between the nodes, and beyond the last as it ends.
fn node_near(level: u32, place: vec2<f32>) -> Node {
    let cell = clamp(floor(place), vec2(0.0), vec2<f32>(look.grid.xy) - 2.0);
    let t = place - cell;
    let first = (level * look.grid.y + u32(cell.y)) * look.grid.x + u32(cell.x);
    return mixed(mixed(nodes[first], nodes[first + 1u], t.x), mixed(nodes[first + look.grid.x], nodes[first + look.grid.x + 1u], t.x), t.y);
}

// A finished layer's bands lie on it, and those that are going on lie on the layer under it.
fn band(in: Vertex, sector: vec4<f32>, out: ptr<function, Fragment>) -> vec3<f32> {
    let number = (*out).layer;
    let layer = look.layers[number];
    let is_going_on = f32(number) == look.tape.x;
    let place = in.position.xy;
    let base = node_near(0u, place);
    let own = node_near(number - u32(is_going_on), place);
    (*out).normal = own.normal;
    (*out).fields = vec3(own.k1, own.k2, tape_value(in.normal, in.place.x, in.place.y));
    if look.overlay == THICKNESS {
        (*out).fields.z = abs(dot(own.offset - node_near(u32(layer.place.z), place).offset, own.normal));
    }
    (*out).chart = vec2(in.position.z, 4.0 * fract(in.place.w) - 1.0);
    (*out).kept.y = select(FAR, look.tape.y - in.place.z, is_going_on);
    let column = u32(clamp(place.x, 0.0, f32(look.grid.x) - 1.5));
    let share = mix(share_round(column), share_round(column + 1u), place.x - f32(column));
    let edges = vec2(share_round(u32(sector.x)), share_round(u32(sector.y)));
    let from_middle = share - (edges.x + edges.y) / 2.0;
    let is_tube = distance(nodes[0].offset, nodes[look.grid.x - 1u].offset) < 1e-5 * look.tape.w;
    let inside = (edges.y - edges.x) / 2.0 - abs(from_middle - select(0.0, round(from_middle), is_tube));
    let cell = clamp(floor(place.y), 0.0, f32(look.grid.y) - 2.0);
    let reach = mix(along(cell).x, along(cell + 1.0).x, place.y - cell);
    (*out).margins = vec4(select(FAR, inside, sector.z > 0.5), FAR, reach - along(layer.rows.x).x, along(layer.rows.y).x - reach);
    return drawn(base, own);
}

// The walls are the start, the end, the first edge and the last edge.
fn wall(in: Vertex, sector: vec4<f32>, out: ptr<function, Fragment>) -> vec3<f32> {
    let layer = look.layers[(*out).layer];
    let which = u32(in.position.z);
    let is_end = which < 2u;
    let step = select(0.0, in.position.x, is_end || sector.z > 0.5);
    let column = u32(select(select(sector.x, sector.y, which == 3u), min(sector.x + step, sector.y), is_end));
    let row = select(min(step, layer.place.x), layer.place.x * f32(which), is_end);
    let level = (*out).layer - 1u + u32(in.position.y);
    let base = node_at(0u, column, row);
    let top = node_at(look.grid.z - 1u, column, row);
    let rise = top.offset - base.offset + base.normal * (10.0 * layer.least);
    let round = node_at(0u, min(column + 1u, u32(sector.y)), row).offset - node_at(0u, max(column, u32(sector.x) + 1u) - 1u, row).offset;
    let ahead = node_at(0u, column, min(row + 0.5, f32(look.grid.y - 1u))).offset - node_at(0u, column, max(row - 0.5, 0.0)).offset;
    let normal = cross(select(ahead, round, is_end), rise);
    (*out).normal = normal * inverseSqrt(max(dot(normal, normal), 1e-37));
    (*out).chart.x = f32(level);
    (*out).margins = select(vec4(FAR), margins(column, row, sector, layer.place.x), vec4(is_end, is_end, !is_end, !is_end));
    return drawn(base, node_at(level, column, row));
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    let tag = get_tag(in.instance);
    var out: Fragment;
    out.piece = tag & 7u;
    out.layer = select(tag >> 4u, u32(in.place.w), out.piece >= SLICE);
    out.normal = in.normal;
    out.margins = vec4(FAR);
    out.kept = vec2(FAR);
    let layer = look.layers[out.layer];
    out.colour = layer.colour;
    var half = (tag >> 3u) & 1u;
    let last = f32(look.grid.x - 1u);
    let sector = select(look.sectors[half], vec4(0.0, last, 0.0, 0.0), out.layer == 0u);
    var local = in.position;
    if out.piece == SLICE {
        half = u32((in.place.x - look.sectors[0].x + last) % last >= look.sectors[0].y - look.sectors[0].x);
        out.chart.x = in.place.w - 1.0 + in.place.z;
        out.kept.y = select(layer.place.x - in.place.y, FAR, layer.place.x >= f32(look.grid.y - 1u));
    } else if out.piece == CAPS {
        local = node_at(0u, u32(in.position.x), in.position.y).offset;
    } else if out.piece == TAPE {
        local = band(in, sector, &out);
    } else if out.piece == WALLS {
        local = wall(in, sector, &out);
    } else {
        local = side(in, sector, &out);
    }
    var position = (get_world_from_local(in.instance) * vec4(local, 1.0)).xyz;
    if out.piece != SLICE && look.cut.direction.w > 0.5 {
        out.kept.x = -beyond(look.cut, position);
    }
    position += look.ways[half].xyz * layer.place.y;
    let pixel = length_per_pixel();
    // As in outline.wgsl: the far side, a line's width larger and behind.
    if is_outline(out.piece) {
        out.normal *= select(1.0, -1.0, out.piece == INNER_LINE);
        position += (out.normal - 2.0 * toward_eye()) * (1.05 * zoom() * pixel);
    }
    // A band's chords cut under the facets that it lies on.
    if out.piece == TAPE {
        position += out.normal * min(3e-4 * look.tape.w, pixel) + toward_eye() * (1.5 * pixel + 1.2e-3 * look.tape.w);
    }
    // The mandrel lies under everything, however thin, and its cut face may overlap the layers'.
    if out.layer == 0u {
        position -= toward_eye() * (0.5 * pixel);
    }
    // The triangles of a hidden layer shrink to a point.
    out.clip = select(view.clip_from_world * vec4(position, 1.0), vec4(0.0, 0.0, 0.0, 1.0), layer.place.x < 0.0);
    return out;
}

// Which of the four samples of a pixel have a positive value. Discarding whole pixels would leave steps and cracks.
fn samples(value: f32, slope: vec2<f32>) -> u32 {
    let at = vec4(value) + slope.x * vec4(-0.125, 0.375, -0.375, 0.125) + slope.y * vec4(-0.375, -0.125, 0.125, 0.375);
    return dot(select(vec4(0u), vec4(1u, 2u, 4u, 8u), at > vec4(0.0)), vec4(1u));
}

// How much of a pixel a line covers, `pixels` away from it.
fn line(pixels: f32, half_width: f32) -> f32 {
    return saturate(half_width * zoom() + 0.5 - pixels) * min(2.0 * half_width * zoom(), 1.0);
}

// The lines of one direction. Their number round the body is whole, so they meet at the seam.
fn hatch(chart: vec2<f32>, slope_x: vec2<f32>, slope_y: vec2<f32>, angle: f32) -> f32 {
    let round = floor(f32(look.grid.w) * cos(angle) + 0.5);
    let rates = vec2(round, select(-round * tan(angle), f32(look.grid.w), round < 0.5));
    let apart = 1.0 / max(length(vec2(dot(rates, slope_x), dot(rates, slope_y))), 1e-9);
    return line(abs(fract(dot(rates, chart)) - 0.5) * apart, 0.3) * smoothstep(2.0, 5.0, apart / zoom());
}

fn colour_sum(w: f32) -> vec3<f32> {
    let below = min(u32(w), look.grid.z - 2u);
    return mix(look.layers[below].sum.rgb, look.layers[below + 1u].sum.rgb, w - f32(below));
}

// Of the layers of a run within `reach` of w. Picking one for each sample would shimmer where they are finer than pixels.
fn mean_colour(layer: Layer, w: f32, reach: f32) -> vec3<f32> {
    let middle = clamp(w, layer.place.z, layer.place.w);
    let span = vec2(max(middle - reach, layer.place.z), min(middle + reach, layer.place.w));
    return (colour_sum(span.y) - colour_sum(span.x)) / max(span.y - span.x, 1e-3);
}

fn wall_colour(in: Fragment, own: vec3<f32>, per_pixel: f32) -> vec3<f32> {
    let layer = look.layers[in.layer];
    let w = clamp(in.chart.x, f32(in.layer) - 1.0, f32(in.layer));
    let blur = per_pixel * layer.sum.w;
    let mean = mean_colour(layer, in.chart.x, max(min(blur, 1.0) + 0.5 * blur, 1e-3));
    let colour = mix(own, mean, smoothstep(0.35, 0.6, blur));
    let to_interface = min(f32(in.layer) - w, w - f32(in.layer) + 1.0) / per_pixel;
    let parting = 0.8 * line(to_interface, 0.3) * smoothstep(2.5, 6.0, 1.0 / (per_pixel * zoom()));
    // A wall a pixel or two wide is one line with its edges. A sliver of colour between them would look like a rope.
    let is_alone = layer.place.w - layer.place.z < 1.5 || (in.margins.z > 0.5 * FAR && in.piece == WALLS && layer.place.x < f32(look.grid.y - 1u));
    let width = select((layer.place.w - layer.place.z) / max(blur, 1e-9), 1.0 / per_pixel, is_alone);
    let is_fine_step = is_alone && look.grid.z > 60u && layer.place.x < f32(look.grid.y - 1u);
    let line_colour = select(INK, mean_colour(layer, in.chart.x, 4.0), is_fine_step);
    return mix(mix(colour, INK, parting), line_colour, 1.0 - smoothstep(1.0, 2.8, width));
}

fn overlay_colour(in: Fragment, normal: vec3<f32>, seen: vec3<f32>, stripes: f32) -> vec3<f32> {
    let count = 2.0 * min(floor(in.fields.z + 0.5), look.ranks.x);
    let place = ramp_place(select(field_value(look.overlay, in.fields), count, look.overlay == PLIES), look.range, look.is_logarithmic);
    let mapped = mix(look.ramp[u32(place)].rgb, look.ramp[u32(place) + 1u].rgb, fract(place));
    let of_normal = linear_from_srgb(normal * select(0.5, -0.5, in.piece == INNER && look.ranks.x > 0.5) + 0.5);
    return select(true_colour(select(mapped, vec3(stripes), look.overlay == ZEBRA), seen), of_normal, look.overlay == NORMALS);
}

// `kept`, with the core's outline worked out.
fn kept_margins(in: Fragment) -> vec2<f32> {
    let is_core = look.ranks.x > 0.5 && in.piece <= INNER_LINE && rank_of(in.layer) > look.ranks.x;
    return vec2(in.kept.x, select(in.kept.y, core_margin(in.kept.y), is_core));
}

#ifdef DRAFT
// Colours and light alone: no lines or fibres.
@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let normal = in.normal * inverseSqrt(max(dot(in.normal, in.normal), 1e-20));
    let from_outside = (view.view_from_world * vec4(normal, 0.0)).xyz;
    let seen = from_outside * sign(from_outside.z);
    let stripes = zebra(seen);
    if any(kept_margins(in) <= vec2(0.0)) || (in.piece == TAPE && any(in.margins < vec4(0.0))) {
        discard;
    }
    var colour = matt(unpack4x8unorm(in.colour).rgb, seen) * select(1.0, 0.66, in.piece == INNER && look.ranks.x < 0.5);
    if look.overlay != 0u && in.piece <= INNER && look.coat != GHOST && (in.layer > 0u || look.overlay < THICKNESS) {
        colour = overlay_colour(in, normal, seen, stripes);
    }
    return select(vec4(colour, 1.0), vec4(0.55 * colour, 0.3), look.coat == GHOST);
}
#else
@fragment
fn fragment(in: Fragment) -> Pixel {
    let chart_x = dpdx(in.chart);
    let chart_y = dpdy(in.chart);
    let is_laminate = look.ranks.x > 0.5;
    let margin = kept_margins(in);
    let kept_x = dpdx(margin);
    let kept_y = dpdy(margin);
    let margins_x = dpdx(in.margins);
    let margins_y = dpdy(in.margins);
    let normal = in.normal * inverseSqrt(max(dot(in.normal, in.normal), 1e-20));
    let from_outside = (view.view_from_world * vec4(normal, 0.0)).xyz;
    let is_side = in.piece <= INNER || in.piece == TAPE;
    let is_turned = select(from_outside.z < 0.0, in.piece == INNER, is_side);
    let seen = select(from_outside, -from_outside, is_turned);
    let stripes = zebra(seen);
    let layer = look.layers[in.layer];
    let mask = samples(margin.x, vec2(kept_x.x, kept_y.x)) & samples(margin.y, vec2(kept_x.y, kept_y.y));
    if mask == 0u || (is_outline(in.piece) && from_outside.z > 0.15) {
        discard;
    }
    if is_outline(in.piece) {
        return Pixel(vec4(INK, 1.0), mask);
    }
    let inside = in.margins / max(sqrt(margins_x * margins_x + margins_y * margins_y), vec4(1e-20));
    var own = unpack4x8unorm(in.colour).rgb;
    if in.piece == TAPE {
        // The two ways of a layer catch the light differently, which is what shows its diamonds.
        var colour = matt(own, seen) * (0.9 + 0.2 * clamp(8.0 * in.chart.y, -1.0, 1.0));
        if look.overlay != 0u {
            colour = overlay_colour(in, normal, seen, stripes);
        }
        let half_width = 1.0 / max(length(vec2(chart_x.x, chart_y.x)), 1e-9);
        let edge = line((1.0 - abs(in.chart.x)) * half_width, 0.45) * mix(0.2, 0.8, smoothstep(0.8, 4.0, half_width / zoom()));
        var within = mask;
        for (var k = 0; k < 4; k++) {
            within &= samples(in.margins[k], vec2(margins_x[k], margins_y[k]));
        }
        let border = line(min(min(inside.x, inside.z), inside.w), 0.8);
        return Pixel(vec4(mix(colour, INK, max(edge, border)), 1.0), within);
    }
    // Lines fade on a step too narrow for them.
    let boldness = smoothstep(2.5, 9.0, in.length / zoom());
    if is_side && in.layer > 0u && in.length < 3.0 {
        let mean = mean_colour(layer, f32(in.layer) - 0.5, 4.0 / max(in.length, 0.05));
        own = mix(pow(mean, vec3(1.0 / 2.2)), own, smoothstep(1.5, 3.0, in.length));
    }
    if in.layer > 0u && !is_side {
        let lit = 0.72 + 0.34 * saturate(dot(seen, vec3(-0.45, 0.33, 0.83)));
        let face = wall_colour(in, linear_from_srgb(own), max(length(vec2(chart_x.x, chart_y.x)), 1e-9)) * lit;
        return Pixel(vec4(mix(face, INK, line(min(min(inside.x, inside.y), min(inside.z, inside.w)), 0.8)), 1.0), mask);
    }
    // The inside is in shade, which sets the faces of a cut off from it.
    var colour = matt(own, seen) * select(1.0, 0.66, in.piece == INNER && !is_laminate);
    let is_mapped = look.overlay != 0u && is_side && (in.layer > 0u || look.overlay < THICKNESS);
    if look.coat != GHOST && (is_mapped || look.overlay == NORMALS) {
        colour = overlay_colour(in, normal, seen, stripes);
    } else if look.tape.w > 0.0 && in.piece == OUTER && in.layer > 0u {
        // It shows only in the gaps between bands.
        colour *= 0.55;
    } else if layer.fibres > 0.5 {
        let crossing = select(0.0, hatch(in.chart, chart_x, chart_y, -layer.angle), layer.fibres > 1.5);
        colour *= 1.0 - 0.5 * boldness * max(hatch(in.chart, chart_x, chart_y, layer.angle), crossing);
    }
    let kept = margin / max(sqrt(kept_x * kept_x + kept_y * kept_y), vec2(1e-20));
    let edges = line(min(min(min(inside.x, inside.y), inside.z), kept.x), 0.8);
    // The ends of many layers would run together into black, until each layer is thick enough to see.
    var toes = select(1.0, smoothstep(0.01, 0.06, layer.least * look.exaggeration / length_per_pixel()), look.grid.z > 25u);
    // The outlines of plies lie a margin of 1 apart.
    toes = select(toes, 0.7 * smoothstep(3.0, 12.0, 1.0 / max(length(vec2(kept_x.y, kept_y.y)), 1e-9) / zoom()), is_laminate);
    let ink = select(0.0, max(edges, boldness * max(line(inside.w, 0.8), toes * line(kept.y, 0.8))), is_side);
    let veil = select(1.0, 0.22 + 0.6 * pow(1.0 - saturate(seen.z), 3.0) + 0.25 * ink, look.coat == GHOST);
    colour *= select(1.0, 0.55, look.coat == GHOST);
    return Pixel(vec4(mix(colour, INK, 1.0 - (1.0 - ink) * (1.0 - ink)), veil), mask);
}
#endif
