// A layered body. Its meshes are bare grids of columns and rows, and each vertex is fetched here from the nodes of the
// interfaces. So hiding, peeling, stepping, exploding and exaggerating change only the table of layers.
//
// Layer n lies between the interfaces n - 1 and n, and layer 0 is the mandrel. Columns run round the body and rows along
// it. figure/layers/ray_hit.rs picks by the rules that draw here, and a test compares the two pixel by pixel.

#import bevy_pbr::mesh_functions::{get_tag, get_world_from_local}
#import loftwind::common::{Cut, NO_CUT, cut_depth, length_per_pixel, linear_from_srgb, normalize_or_zero, toward_eye, view, zoom}
#import loftwind::shading::{KEY_LIGHT, NORMALS, NO_VALUE, Overlay, PLAIN, SCALAR, STOPS, ZEBRA, has_value, matt, overlay_light, ramp_index, zebra}

// What an entity draws, as in the enum `Piece`.
const OUTER: u32 = 0u;
const INNER: u32 = 1u;
const OUTER_SILHOUETTE: u32 = 2u;
const INNER_SILHOUETTE: u32 = 3u;
const WALLS: u32 = 4u;
const CAPS: u32 = 5u;
const SLICE: u32 = 6u;
const BANDS: u32 = 7u;

// The pass that draws a translucent mandrel, as in the enum `DrawPass`.
const GHOST: u32 = 1u;

// The colour of lines, in linear light.
const INK: vec3<f32> = vec3(0.013, 0.018, 0.027);
// A distance that stands for "no edge anywhere near".
const FAR: f32 = 1e9;
// The factor on the light inside a tube, which sets the faces of a cut off from it.
const INSIDE_SHADE: f32 = 0.66;

// A node of one interface.
struct Node {
    position: vec3<f32>,
    // It is positive where the layer under this interface exists, as `LayerMesh::presence` gives it.
    presence: f32,
    normal: vec3<f32>,
}

// How one layer is drawn. It is laid out as `LayerUniform` in materials/layers.rs.
struct Layer {
    // Packed sRGB.
    colour: u32,
    // The thickness below which the layer has ended.
    min_thickness: f32,
    fibre_angle_rad: f32,
    // The number of directions in which lines of fibre are drawn: 0, 1 or 2.
    fibre_directions: u32,
    // The sum of the linear colours of this layer and all under it, from which the mean of any range follows.
    colour_sum: vec3<f32>,
    // Its thickness as a fraction of the mean of all layers, at most 1.
    relative_thickness: f32,
    // The row at which it is cut back, which is negative if it is hidden.
    end_row: f32,
    // How far an exploded view moves it.
    lift: f32,
    // The first and the last interface of the unbroken run of shown layers that it belongs to.
    run: vec2<f32>,
    // The rows between which each of its sides is exposed.
    outer_rows: vec2<f32>,
    inner_rows: vec2<f32>,
}

// A range of columns that is drawn. It is laid out as `SectorUniform` in materials/layers.rs.
struct Sector {
    // The direction in which an exploded view moves it.
    direction: vec3<f32>,
    has_edges: u32,
    // Its first and last column. The last may lie beyond the grid's, and then goes on round the body.
    columns: vec2<f32>,
}

// It is laid out as `BodyUniform` in materials/layers.rs.
struct Body {
    cut: Cut,
    ramp: array<vec4<f32>, STOPS>,
    overlay: Overlay,
    sectors: array<Sector, 2>,
    layers: array<Layer, 1001>,
    columns: u32,
    rows: u32,
    interfaces: u32,
    // The number of lines of fibre round the body.
    fibre_lines: u32,
    // For the first row and the last, 1 if it shrinks to a point and so has no edge.
    poles: vec2<u32>,
    size: f32,
    exaggeration: f32,
    draw_pass: u32,
    // The number of a laminate's core, or 0 if the body is no laminate.
    core: u32,
    is_of_tape: u32,
    shows_bands: u32,
    // The layer that is being wound, or 0, and the fraction of its tape that is on.
    winding_layer: u32,
    winding_fraction: f32,
    // The outer side of layer n has the grid n of `values`, and its inner side the grid n + this.
    inner_grid_shift: i32,
    // Whether the field is the distance through the shown layers. That changes with peeling, so it is measured here.
    measures_wall: u32,
    // Whether bands carry values of their own, and do not take those of the interface under them.
    bands_have_values: u32,
}

@group(#{MATERIAL_BIND_GROUP}) @binding(0) var<uniform> body: Body;
// Interface by interface, and row by row.
@group(#{MATERIAL_BIND_GROUP}) @binding(1) var<storage, read> nodes: array<Node>;
// The tables that `fraction_round`, `distances_along` and `fibre_coordinates` read, one after another.
@group(#{MATERIAL_BIND_GROUP}) @binding(2) var<storage, read> tables: array<vec2<f32>>;
// The interpolant of the field that is shown, in grids that are each as large as an interface.
@group(#{MATERIAL_BIND_GROUP}) @binding(3) var<storage, read> values: array<f32>;

struct Vertex {
    @builtin(instance_index) instance: u32,
    // On a side or a cap: the column and the row. On a wall: the step along it, 0 inside or 1 outside, and which wall.
    // On a slice: the point itself. On a band: the column, the row, and -1 to 1 across the band.
    @location(0) position: vec3<f32>,
    // Only caps and slices have a normal of their own.
    @location(1) normal: vec3<f32>,
    // On a slice: the column, the row, the fraction of the way through the layer, and the layer.
    // On a band: the cosine of its angle to the axis, nothing, the fraction of the tape up to it, and the layer.
    @location(2) in_layer: vec4<f32>,
    // Only bands have an interpolant of their own.
    @location(3) interpolant: f32,
}

struct Fragment {
    @builtin(position) clip: vec4<f32>,
    @location(0) @interpolate(perspective, centroid) normal: vec3<f32>,
    @location(1) @interpolate(perspective, centroid) interpolant: f32,
    // The coordinates in which lines are drawn. On a side: those in which its fibres are straight. On a wall or a slice:
    // the fractional interface, in x. On a band: -1 to 1 across it, and the cosine of its angle to the axis.
    @location(2) pattern: vec2<f32>,
    // The distances to the first and last edge of the sector, and to the start and end of the layer.
    @location(3) edge_distances: vec4<f32>,
    // A fragment is drawn where both are positive: x is negative within a cut, and y where the layer has ended.
    @location(4) visibility: vec2<f32>,
    @location(5) @interpolate(flat) piece: u32,
    @location(6) @interpolate(flat) layer: u32,
    // The length of the exposed rows of a side, in pixels.
    @location(7) @interpolate(flat) exposed_length: f32,
    @location(8) @interpolate(flat) colour: u32,
}

struct Pixel {
    @location(0) colour: vec4<f32>,
    @builtin(sample_mask) samples: u32,
}

// ---- Reading the buffers ----

fn last_row() -> f32 {
    return f32(body.rows - 1u);
}

// A column beyond the last goes on round the body.
fn wrapped(column: u32) -> u32 {
    return select(column, column - (body.columns - 1u), column >= body.columns);
}

fn node_index(grid: u32, column: u32, row: u32) -> u32 {
    return (grid * body.rows + row) * body.columns + wrapped(column);
}

fn mix_nodes(a: Node, b: Node, t: f32) -> Node {
    return Node(mix(a.position, b.position, t), mix(a.presence, b.presence, t), mix(a.normal, b.normal, t));
}

// The node of the interface `level` on a column, at a fractional row.
fn node_at(level: u32, column: u32, row: f32) -> Node {
    let index = node_index(level, column, u32(row));
    if fract(row) == 0.0 {
        return nodes[index];
    }
    return mix_nodes(nodes[index], nodes[index + body.columns], fract(row));
}

fn interpolant_at(grid: u32, column: u32, row: f32) -> f32 {
    let index = node_index(grid, column, u32(row));
    return mix(values[index], values[index + select(body.columns, 0u, fract(row) == 0.0)], fract(row));
}

// The cell that holds a fractional column and row, or the nearest one if they lie beyond the grid.
fn cell_of(at: vec2<f32>) -> vec2<f32> {
    return clamp(floor(at), vec2(0.0), vec2(f32(body.columns), f32(body.rows)) - 2.0);
}

// Bilinear interpolation between the nodes of an interface, which extrapolates beyond the grid.
fn node_between(level: u32, at: vec2<f32>) -> Node {
    let cell = cell_of(at);
    let t = at - cell;
    let low = node_index(level, u32(cell.x), u32(cell.y));
    let high = low + body.columns;
    return mix_nodes(mix_nodes(nodes[low], nodes[low + 1u], t.x), mix_nodes(nodes[high], nodes[high + 1u], t.x), t.y);
}

fn interpolant_between(grid: u32, at: vec2<f32>) -> f32 {
    let cell = cell_of(at);
    let t = at - cell;
    let low = node_index(grid, u32(cell.x), u32(cell.y));
    let high = low + body.columns;
    return mix(mix(values[low], values[low + 1u], t.x), mix(values[high], values[high + 1u], t.x), t.y);
}

// How far round the body a column lies, as a fraction that goes on past 1.
fn fraction_round(column: u32) -> f32 {
    return tables[wrapped(column)].x + f32(column >= body.columns);
}

// Interpolates at a fractional row in a table that starts at `start`, and has `stride` entries for each row.
fn table_at(start: u32, stride: u32, row: f32) -> vec2<f32> {
    let below = min(u32(row), body.rows - 2u);
    return mix(tables[start + below * stride], tables[start + (below + 1u) * stride], row - f32(below));
}

// A row's distance from the first: as a length, and in local circumferences, in which a helix is a straight line.
fn distances_along(row: f32) -> vec2<f32> {
    return table_at(body.columns, 1u, row);
}

// The coordinates in which the fibres of a layer are straight lines at its stated angle.
fn fibre_coordinates(number: u32, column: u32, row: f32) -> vec2<f32> {
    let start = body.columns + body.rows;
    if body.core > 0u {
        return table_at(start + column, body.columns, row);
    }
    // The rows of a layer of tape are stretched so that the lines follow its true angle.
    let is_stretched = number > 0u && body.is_of_tape != 0u;
    let rows_start = select(body.columns, start + (number - 1u) * body.rows, is_stretched);
    return vec2(fraction_round(column), table_at(rows_start, 1u, row).y);
}

// ---- Vertices ----

fn is_silhouette(piece: u32) -> bool {
    return piece == OUTER_SILHOUETTE || piece == INNER_SILHOUETTE;
}

// Where a node is drawn. `base` is the node under it on the innermost interface.
fn exaggerated(base: Node, node: Node) -> vec3<f32> {
    return base.position + (node.position - base.position) * body.exaggeration;
}

// The distance along the normal of `node` to the node of another interface.
fn distance_through(node: Node, other: Node) -> f32 {
    return abs(dot(node.position - other.position, node.normal));
}

// Gives `Fragment.edge_distances`. A pole is no edge, but stays below FAR / 2, which marks an end wall.
fn distances_to_edges(column: u32, row: f32, sector: Sector, end_row: f32) -> vec4<f32> {
    let fraction = fraction_round(column);
    let to_sides = vec2(fraction - fraction_round(u32(sector.columns.x)), fraction_round(u32(sector.columns.y)) - fraction);
    let along = distances_along(row).x;
    let to_ends = vec2(along, distances_along(end_row).x - along);
    let is_pole = vec2(body.poles.x != 0u, body.poles.y != 0u && end_row >= last_row());
    return vec4(select(vec2(FAR), to_sides, sector.has_edges != 0u), select(to_ends, vec2(0.25 * FAR), is_pole));
}

// A vertex of a layer's outer or inner side, or of its silhouette. What the grid has to spare collapses onto its border.
fn side_vertex(in: Vertex, sector: Sector, out: ptr<function, Fragment>) -> vec3<f32> {
    let number = (*out).layer;
    let layer = body.layers[number];
    let is_inner = (*out).piece == INNER || (*out).piece == INNER_SILHOUETTE;
    let rows = select(layer.outer_rows, layer.inner_rows, is_inner);
    let column = u32(min(sector.columns.x + in.position.x, sector.columns.y));
    let row = clamp(floor(rows.x) + in.position.y, rows.x, rows.y);
    let base = node_at(0u, column, row);
    var node = node_at(number, column, row);
    (*out).visibility.y = node.presence;
    if is_inner {
        node = node_at(number - 1u, column, row);
    }
    // Overlays use the true normal. Lighting and silhouettes use that of the exaggerated shape.
    (*out).normal = node.normal;
    if body.overlay.shading == PLAIN || is_silhouette((*out).piece) {
        (*out).normal = normalize(base.normal + (node.normal - base.normal) * body.exaggeration);
    }
    if body.measures_wall != 0u {
        let far_side = node_at(u32(select(layer.run.x, layer.run.y, is_inner)), column, row);
        (*out).interpolant = select(distance_through(node, far_side), NO_VALUE, number == 0u);
    } else if body.overlay.shading == SCALAR {
        (*out).interpolant = interpolant_at(u32(i32(number) + select(0, body.inner_grid_shift, is_inner)), column, row);
    }
    (*out).pattern = fibre_coordinates(number, column, row);
    (*out).edge_distances = distances_to_edges(column, row, sector, layer.end_row);
    (*out).exposed_length = (distances_along(rows.y).x - distances_along(rows.x).x) / length_per_pixel();
    return exaggerated(base, node);
}

// A vertex of a band of tape. A finished layer's bands lie on it, and those being wound lie on the layer under it.
fn band_vertex(in: Vertex, sector: Sector, out: ptr<function, Fragment>) -> vec3<f32> {
    let number = (*out).layer;
    let layer = body.layers[number];
    let is_being_wound = number == body.winding_layer;
    let level = number - u32(is_being_wound);
    let at = in.position.xy;
    let node = node_between(level, at);
    (*out).normal = node.normal;
    if body.measures_wall != 0u {
        (*out).interpolant = distance_through(node, node_between(u32(layer.run.x), at));
    } else if body.bands_have_values != 0u {
        (*out).interpolant = in.interpolant;
    } else if body.overlay.shading == SCALAR {
        (*out).interpolant = interpolant_between(level, at);
    }
    (*out).pattern = vec2(in.position.z, in.in_layer.x);
    (*out).visibility.y = select(FAR, body.winding_fraction - in.in_layer.z, is_being_wound);

    // Bands go all the way round, and are cut off at the edges of the sector and of the layer's exposed rows.
    let cell = cell_of(at);
    let fraction = mix(fraction_round(u32(cell.x)), fraction_round(u32(cell.x) + 1u), at.x - cell.x);
    let edges = vec2(fraction_round(u32(sector.columns.x)), fraction_round(u32(sector.columns.y)));
    let from_middle = fraction - (edges.x + edges.y) / 2.0;
    let is_tube = distance(nodes[0].position, nodes[body.columns - 1u].position) < 1e-5 * body.size;
    let to_side = (edges.y - edges.x) / 2.0 - abs(from_middle - select(0.0, round(from_middle), is_tube));
    let along = mix(distances_along(cell.y).x, distances_along(cell.y + 1.0).x, at.y - cell.y);
    let to_ends = vec2(along - distances_along(layer.outer_rows.x).x, distances_along(layer.outer_rows.y).x - along);
    (*out).edge_distances = vec4(select(FAR, to_side, sector.has_edges != 0u), FAR, to_ends);
    return exaggerated(node_between(0u, at), node);
}

// A vertex of a wall through a layer. The walls 0 to 3 are its start, its end, and the first and last edge of its sector.
fn wall_vertex(in: Vertex, sector: Sector, out: ptr<function, Fragment>) -> vec3<f32> {
    let layer = body.layers[(*out).layer];
    let wall = u32(in.position.z);
    let is_end = wall < 2u;
    let steps = select(0.0, in.position.x, is_end || sector.has_edges != 0u);
    let edge_column = select(sector.columns.x, sector.columns.y, wall == 3u);
    let column = u32(select(edge_column, min(sector.columns.x + steps, sector.columns.y), is_end));
    let row = select(min(steps, layer.end_row), layer.end_row * f32(wall), is_end);
    let level = (*out).layer - 1u + u32(in.position.y);
    let base = node_at(0u, column, row);

    // The normal is taken through all the layers, with a little added so that it exists where they have all ended.
    let through = node_at(body.interfaces - 1u, column, row).position - base.position + base.normal * (10.0 * layer.min_thickness);
    let next_column = min(column + 1u, u32(sector.columns.y));
    let previous_column = max(column, u32(sector.columns.x) + 1u) - 1u;
    let around = node_at(0u, next_column, row).position - node_at(0u, previous_column, row).position;
    let ahead = node_at(0u, column, min(row + 0.5, last_row())).position - node_at(0u, column, max(row - 0.5, 0.0)).position;
    let normal = cross(select(ahead, around, is_end), through);
    (*out).normal = normal * inverseSqrt(max(dot(normal, normal), 1e-37));
    (*out).pattern.x = f32(level);
    let to_edges = distances_to_edges(column, row, sector, layer.end_row);
    (*out).edge_distances = select(vec4(FAR), to_edges, vec4(is_end, is_end, !is_end, !is_end));
    return exaggerated(base, node_at(level, column, row));
}

@vertex
fn vertex(in: Vertex) -> Fragment {
    // `Piece::tag` packs the piece, the sector and the layer. Slices and bands have one mesh for all layers.
    let tag = get_tag(in.instance);
    var out: Fragment;
    out.piece = tag & 7u;
    var sector_index = (tag >> 3u) & 1u;
    out.layer = select(tag >> 4u, u32(in.in_layer.w), out.piece >= SLICE);
    out.normal = in.normal;
    out.edge_distances = vec4(FAR);
    out.visibility = vec2(FAR);
    let layer = body.layers[out.layer];
    out.colour = layer.colour;
    let last_column = f32(body.columns - 1u);
    var sector = body.sectors[sector_index];
    if out.layer == 0u {
        sector = Sector(vec3(0.0), 0u, vec2(0.0, last_column));
    }

    var local = in.position;
    if out.piece == SLICE {
        let first = body.sectors[0].columns;
        sector_index = u32((in.in_layer.x - first.x + last_column) % last_column >= first.y - first.x);
        out.pattern.x = in.in_layer.w - 1.0 + in.in_layer.z;
        out.visibility.y = select(layer.end_row - in.in_layer.y, FAR, layer.end_row >= last_row());
    } else if out.piece == CAPS {
        local = node_at(0u, u32(in.position.x), in.position.y).position;
    } else if out.piece == BANDS {
        local = band_vertex(in, sector, &out);
    } else if out.piece == WALLS {
        local = wall_vertex(in, sector, &out);
    } else {
        local = side_vertex(in, sector, &out);
    }
    var position = (get_world_from_local(in.instance) * vec4(local, 1.0)).xyz;
    if out.piece != SLICE && body.cut.kind != NO_CUT {
        out.visibility.x = -cut_depth(body.cut, position);
    }
    position += body.sectors[sector_index].direction * layer.lift;

    let pixel = length_per_pixel();
    // As in outline.wgsl, a silhouette is the far side, drawn a line's width larger and behind.
    if is_silhouette(out.piece) {
        out.normal *= select(1.0, -1.0, out.piece == INNER_SILHOUETTE);
        position += (out.normal - 2.0 * toward_eye()) * (1.05 * zoom() * pixel);
    }
    // A band is lifted, since its straight segments would dip under the facets that it lies on.
    if out.piece == BANDS {
        position += out.normal * min(3e-4 * body.size, pixel) + toward_eye() * (1.5 * pixel + 1.2e-3 * body.size);
    }
    // The mandrel is pushed back, so that it lies under the thinnest layer, and its cut face under theirs.
    if out.layer == 0u {
        position -= toward_eye() * (0.5 * pixel);
    }
    // The triangles of a hidden layer shrink to a point.
    out.clip = select(view.clip_from_world * vec4(position, 1.0), vec4(0.0, 0.0, 0.0, 1.0), layer.end_row < 0.0);
    return out;
}

// ---- Fragments ----

// It is positive where a laminate's core exists. `LayerMesh::is_present` has the same formula, and explains it.
fn core_presence(depth: f32) -> f32 {
    return max(0.25 - abs(fract(depth + 0.25) - 0.5), depth - f32(body.core - 1u));
}

// `Fragment.visibility`, with the outline of a laminate's core worked out.
fn visibility_of(in: Fragment) -> vec2<f32> {
    let is_core = body.core > 0u && in.layer == body.core && in.piece <= INNER_SILHOUETTE;
    return vec2(in.visibility.x, select(in.visibility.y, core_presence(in.visibility.y), is_core));
}

// Whether the overlay has a colour for this fragment.
fn is_overlaid(in: Fragment) -> bool {
    let shading = body.overlay.shading;
    return shading != PLAIN && body.draw_pass != GHOST && (shading != SCALAR || has_value(in.interpolant));
}

fn overlay_colour(in: Fragment, normal: vec3<f32>, view_normal: vec3<f32>, stripes: f32) -> vec3<f32> {
    let index = ramp_index(body.overlay, in.interpolant);
    let mapped = mix(body.ramp[u32(index)].rgb, body.ramp[u32(index) + 1u].rgb, fract(index));
    let lit = linear_from_srgb(select(mapped, vec3(stripes), body.overlay.shading == ZEBRA)) * overlay_light(view_normal);
    // Both sides of a laminate are outsides, so the inner one shows the normal that points out of it.
    let of_normal = linear_from_srgb(normal * select(0.5, -0.5, in.piece == INNER && body.core > 0u) + 0.5);
    return select(lit, of_normal, body.overlay.shading == NORMALS);
}

fn plain_colour(in: Fragment, colour: vec3<f32>, view_normal: vec3<f32>) -> vec3<f32> {
    return matt(colour, view_normal) * select(1.0, INSIDE_SHADE, in.piece == INNER && body.core == 0u);
}

// A bit for each of the four standard samples of a pixel at which a value, with this gradient, is positive.
// Discarding whole pixels instead would leave jagged edges and cracks.
fn sample_mask(value: f32, gradient: vec2<f32>) -> u32 {
    let at = vec4(value) + gradient.x * vec4(-0.125, 0.375, -0.375, 0.125) + gradient.y * vec4(-0.375, -0.125, 0.125, 0.375);
    return dot(select(vec4(0u), vec4(1u, 2u, 4u, 8u), at > vec4(0.0)), vec4(1u));
}

// The fraction of a pixel that a line covers, at this distance in pixels. `half_width` is in nominal units.
fn line_coverage(pixels: f32, half_width: f32) -> f32 {
    return saturate(half_width * zoom() + 0.5 - pixels) * min(2.0 * half_width * zoom(), 1.0);
}

// The coverage by the lines of fibre at one angle, which fade where they come too close together.
// Their number round the body is whole, so that they meet at the seam.
fn fibre_coverage(pattern: vec2<f32>, pattern_dx: vec2<f32>, pattern_dy: vec2<f32>, angle_rad: f32) -> f32 {
    let lines_round = floor(f32(body.fibre_lines) * cos(angle_rad) + 0.5);
    let frequency = vec2(lines_round, select(-lines_round * tan(angle_rad), f32(body.fibre_lines), lines_round < 0.5));
    let spacing = 1.0 / max(length(vec2(dot(frequency, pattern_dx), dot(frequency, pattern_dy))), 1e-9);
    return line_coverage(abs(fract(dot(frequency, pattern)) - 0.5) * spacing, 0.3) * smoothstep(2.0, 5.0, spacing / zoom());
}

// The integral of the layers' colours up to the fractional interface w.
fn colour_integral(w: f32) -> vec3<f32> {
    let below = min(u32(w), body.interfaces - 2u);
    return mix(body.layers[below].colour_sum, body.layers[below + 1u].colour_sum, w - f32(below));
}

// The mean colour of a layer's run within `radius` of w. This box filter keeps layers finer than pixels from shimmering.
fn mean_colour(layer: Layer, w: f32, radius: f32) -> vec3<f32> {
    let middle = clamp(w, layer.run.x, layer.run.y);
    let span = vec2(max(middle - radius, layer.run.x), min(middle + radius, layer.run.y));
    return (colour_integral(span.y) - colour_integral(span.x)) / max(span.y - span.x, 1e-3);
}

// The colour of a wall or a slice before lighting, with a line on each interface where there is room for one.
fn wall_colour(in: Fragment, layer_colour: vec3<f32>, w_per_pixel: f32) -> vec3<f32> {
    let layer = body.layers[in.layer];
    let layers_per_pixel = w_per_pixel * layer.relative_thickness;
    let mean = mean_colour(layer, in.pattern.x, max(min(layers_per_pixel, 1.0) + 0.5 * layers_per_pixel, 1e-3));
    let colour = mix(layer_colour, mean, smoothstep(0.35, 0.6, layers_per_pixel));

    let w = clamp(in.pattern.x, f32(in.layer) - 1.0, f32(in.layer));
    let to_interface = min(f32(in.layer) - w, w - f32(in.layer) + 1.0) / w_per_pixel;
    let interface_line = 0.8 * line_coverage(to_interface, 0.3) * smoothstep(2.5, 6.0, 1.0 / (w_per_pixel * zoom()));

    // A wall that is only a pixel or two wide becomes one line. A sliver of colour between its edges would look like a rope.
    let run_length = layer.run.y - layer.run.x;
    let is_cut_back = layer.end_row < last_row();
    let is_single = run_length < 1.5 || (in.edge_distances.z > 0.5 * FAR && in.piece == WALLS && is_cut_back);
    let width_px = select(run_length / max(layers_per_pixel, 1e-9), 1.0 / w_per_pixel, is_single);
    // Black lines on very many steps would run together, so those lines take the colour of the layers.
    let is_fine_step = is_single && body.interfaces > 60u && is_cut_back;
    let line_colour = select(INK, mean_colour(layer, in.pattern.x, 4.0), is_fine_step);
    return mix(mix(colour, INK, interface_line), line_colour, 1.0 - smoothstep(1.0, 2.8, width_px));
}

#ifdef COARSE
// While the view moves there are only colours and light, with no lines or fibres.
@fragment
fn fragment(in: Fragment) -> @location(0) vec4<f32> {
    let normal = normalize_or_zero(in.normal);
    let outward = (view.view_from_world * vec4(normal, 0.0)).xyz;
    let view_normal = outward * sign(outward.z);
    let stripes = zebra(view_normal);
    if any(visibility_of(in) <= vec2(0.0)) || (in.piece == BANDS && any(in.edge_distances < vec4(0.0))) {
        discard;
    }
    var colour = plain_colour(in, unpack4x8unorm(in.colour).rgb, view_normal);
    if in.piece <= INNER && is_overlaid(in) {
        colour = overlay_colour(in, normal, view_normal, stripes);
    }
    return select(vec4(colour, 1.0), vec4(0.55 * colour, 0.3), body.draw_pass == GHOST);
}
#else
@fragment
fn fragment(in: Fragment) -> Pixel {
    // All derivatives are taken first, since they are undefined once pixels take different branches.
    let visibility = visibility_of(in);
    let visibility_dx = dpdx(visibility);
    let visibility_dy = dpdy(visibility);
    let pattern_dx = dpdx(in.pattern);
    let pattern_dy = dpdy(in.pattern);
    let edges_dx = dpdx(in.edge_distances);
    let edges_dy = dpdy(in.edge_distances);
    let normal = normalize_or_zero(in.normal);
    let outward = (view.view_from_world * vec4(normal, 0.0)).xyz;
    let is_side = in.piece <= INNER || in.piece == BANDS;
    let view_normal = select(outward, -outward, select(outward.z < 0.0, in.piece == INNER, is_side));
    let stripes = zebra(view_normal);

    let layer = body.layers[in.layer];
    let presence_gradient = vec2(visibility_dx.y, visibility_dy.y);
    var mask = sample_mask(visibility.x, vec2(visibility_dx.x, visibility_dy.x)) & sample_mask(visibility.y, presence_gradient);
    if mask == 0u || (is_silhouette(in.piece) && outward.z > 0.15) {
        discard;
    }
    if is_silhouette(in.piece) {
        return Pixel(vec4(INK, 1.0), mask);
    }
    let to_edges_px = in.edge_distances / max(sqrt(edges_dx * edges_dx + edges_dy * edges_dy), vec4(1e-20));
    let pattern_per_pixel = max(length(vec2(pattern_dx.x, pattern_dy.x)), 1e-9);
    var layer_colour = unpack4x8unorm(in.colour).rgb;

    if in.piece == BANDS {
        // Bands that run the two ways along the body catch the light differently, which shows the winding's diamonds.
        var colour = matt(layer_colour, view_normal) * (0.9 + 0.2 * clamp(8.0 * in.pattern.y, -1.0, 1.0));
        if is_overlaid(in) {
            colour = overlay_colour(in, normal, view_normal, stripes);
        }
        let half_width_px = 1.0 / pattern_per_pixel;
        let edge_strength = mix(0.2, 0.8, smoothstep(0.8, 4.0, half_width_px / zoom()));
        let band_edge = line_coverage((1.0 - abs(in.pattern.x)) * half_width_px, 0.45) * edge_strength;
        let layer_edge = line_coverage(min(min(to_edges_px.x, to_edges_px.z), to_edges_px.w), 0.8);
        for (var k = 0; k < 4; k++) {
            mask &= sample_mask(in.edge_distances[k], vec2(edges_dx[k], edges_dy[k]));
        }
        return Pixel(vec4(mix(colour, INK, max(band_edge, layer_edge)), 1.0), mask);
    }

    if in.layer > 0u && !is_side {
        let light = 0.72 + 0.34 * saturate(dot(view_normal, KEY_LIGHT));
        let colour = wall_colour(in, linear_from_srgb(layer_colour), pattern_per_pixel) * light;
        let edge = line_coverage(min(min(to_edges_px.x, to_edges_px.y), min(to_edges_px.z, to_edges_px.w)), 0.8);
        return Pixel(vec4(mix(colour, INK, edge), 1.0), mask);
    }

    // What is left is a side of a layer, or any face of the mandrel.
    // On a narrow step the lines fade, and at a few pixels the colour blends with those of the neighbouring steps.
    let line_strength = smoothstep(2.5, 9.0, in.exposed_length / zoom());
    if in.layer > 0u && in.exposed_length < 3.0 {
        let mean = mean_colour(layer, f32(in.layer) - 0.5, 4.0 / max(in.exposed_length, 0.05));
        layer_colour = mix(pow(mean, vec3(1.0 / 2.2)), layer_colour, smoothstep(1.5, 3.0, in.exposed_length));
    }
    var colour = plain_colour(in, layer_colour, view_normal);
    if is_overlaid(in) && (is_side || body.overlay.shading == NORMALS) {
        colour = overlay_colour(in, normal, view_normal, stripes);
    } else if body.shows_bands != 0u && in.piece == OUTER && in.layer > 0u {
        // The side shows only in the gaps between its bands, which are in shadow.
        colour *= 0.55;
    } else if layer.fibre_directions > 0u {
        let fibres = fibre_coverage(in.pattern, pattern_dx, pattern_dy, layer.fibre_angle_rad);
        let crossing = select(0.0, fibre_coverage(in.pattern, pattern_dx, pattern_dy, -layer.fibre_angle_rad), layer.fibre_directions > 1u);
        colour *= 1.0 - 0.5 * line_strength * max(fibres, crossing);
    }

    // A line is drawn along every edge of the side, along the cut, and where the layer runs out.
    let to_hidden_px = visibility / max(sqrt(visibility_dx * visibility_dx + visibility_dy * visibility_dy), vec2(1e-20));
    let edge = line_coverage(min(min(min(to_edges_px.x, to_edges_px.y), to_edges_px.z), to_hidden_px.x), 0.8);
    // The run-outs of many layers would merge into black, so they fade until each layer is thick enough to see.
    // Those of plies fade by their spacing instead, which is one unit of presence.
    let by_thickness = smoothstep(0.01, 0.06, layer.min_thickness * body.exaggeration / length_per_pixel());
    let by_spacing = 0.7 * smoothstep(3.0, 12.0, 1.0 / max(length(presence_gradient), 1e-9) / zoom());
    let run_out_strength = select(select(1.0, by_thickness, body.interfaces > 25u), by_spacing, body.core > 0u);
    let layer_end = max(line_coverage(to_edges_px.w, 0.8), run_out_strength * line_coverage(to_hidden_px.y, 0.8));
    let ink = select(0.0, max(edge, line_strength * layer_end), is_side);

    // A ghost is more opaque toward its silhouette and on its lines.
    let is_ghost = body.draw_pass == GHOST;
    let opacity = select(1.0, 0.22 + 0.6 * pow(1.0 - saturate(view_normal.z), 3.0) + 0.25 * ink, is_ghost);
    colour *= select(1.0, 0.55, is_ghost);
    return Pixel(vec4(mix(colour, INK, 1.0 - (1.0 - ink) * (1.0 - ink)), opacity), mask);
}
#endif
