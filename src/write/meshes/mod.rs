//! Plain triangle meshes, as STL and OBJ. `shells` meshes the parts, and the other two files write the formats.

mod obj;
mod shells;
mod stl;

pub use obj::encode as obj;
pub use stl::encode as stl;
