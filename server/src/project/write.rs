use std::{fs, io, io::Write, path::Path};

use crate::text::Storage;

/// Replaces the text of a source file, in the encoding that it has.
pub fn rewrite_source(path: &Path, text: &str) -> io::Result<()> {
    write_whole(path, &Storage::of(&fs::read(path)?).encode(text))
}

/// Replaces or creates a file in one step, so that no failure leaves it half written. A link is
/// followed, and the file keeps its permissions.
pub fn write_whole(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let permissions = fs::metadata(&path).ok().map(|it| it.permissions());
    if permissions.as_ref().is_some_and(fs::Permissions::readonly) {
        return Err(io::ErrorKind::PermissionDenied.into());
    }
    let folder = path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let create = |path: &Path| fs::File::create_new(path);
    let mut file = tempfile::Builder::new().prefix(".pipe-").make_in(folder, create)?;
    file.write_all(contents)?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    file.persist(path)?;
    Ok(())
}
