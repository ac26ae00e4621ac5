//! Writing a file so that no failure leaves half of it.

use std::{
    fs::{self, File, Metadata},
    io::{self, Read, Seek, SeekFrom, Write},
    path::Path,
};

use tempfile::{Builder, NamedTempFile};

use crate::text::Storage;

const DRAFT_PREFIX: &str = ".pipe-";

/// Replaces the text of a source file. It keeps its encoding, owner, mode and links.
pub fn rewrite_source(path: &Path, text: &str) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = fs::metadata(&path)?;
    refuse_unwritable(&metadata)?;
    let mut file = File::options().read(true).write(true).open(&path)?;
    let mut old = Vec::new();
    file.read_to_end(&mut old)?;
    let new = Storage::of(&old).encode(text);

    // The whole text is on disk before the file is touched, also where its folder takes no draft.
    let mut drafts = Builder::new();
    drafts.prefix(DRAFT_PREFIX);
    let mut draft = drafts.tempfile_in(folder_of(&path)).or_else(|_| drafts.tempfile())?;
    draft.write_all(&new)?;
    draft.as_file().sync_all()?;
    if is_replaceable(&file, &metadata)
        && copy_owner(&metadata, draft.as_file()).is_ok()
        && draft.as_file().set_permissions(metadata.permissions()).is_ok()
    {
        match draft.persist(&path) {
            Ok(_) => return Ok(()),
            // Such as a file that is mounted into a container by itself.
            Err(refused) => draft = refused.file,
        }
    }
    overwrite_or_restore(&mut file, &old, &new, draft)?;
    // Writing clears the set-user-ID bit. Only the owner may set it again.
    let _ = file.set_permissions(metadata.permissions());
    Ok(())
}

/// Replaces or creates a file in one step. A symbolic link is followed, and the file keeps its
/// permissions and, where that is allowed, its owner.
pub fn write_whole(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let metadata = fs::metadata(&path).ok();
    metadata.iter().try_for_each(refuse_unwritable)?;
    let create = |path: &Path| File::create_new(path);
    let mut draft = Builder::new().prefix(DRAFT_PREFIX).make_in(folder_of(&path), create)?;
    draft.write_all(contents)?;
    if let Some(metadata) = metadata {
        let _ = copy_owner(&metadata, draft.as_file());
        draft.as_file().set_permissions(metadata.permissions())?;
    }
    draft.persist(path)?;
    Ok(())
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|it| !it.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn refuse_unwritable(metadata: &Metadata) -> io::Result<()> {
    if !metadata.is_file() {
        Err(io::Error::other("it is not a regular file"))
    } else if metadata.permissions().readonly() {
        Err(io::ErrorKind::PermissionDenied.into())
    } else {
        Ok(())
    }
}

/// What [`overwrite`] needs of a file, so that a test can make the disk fail.
trait Disk: Write + Seek {
    fn finish_at(&mut self, length: usize) -> io::Result<()>;
}

impl Disk for File {
    fn finish_at(&mut self, length: usize) -> io::Result<()> {
        self.set_len(length as u64)?;
        self.sync_all()
    }
}

fn overwrite_or_restore(
    file: &mut impl Disk,
    old: &[u8],
    new: &[u8],
    draft: NamedTempFile,
) -> io::Result<()> {
    let Err(cause) = overwrite(file, new) else { return Ok(()) };
    if overwrite(file, old).is_ok() {
        return Err(cause);
    }
    let (_, kept) = draft.keep()?;
    Err(io::Error::other(format!("{cause}; the whole new text is in {}", kept.display())))
}

/// Never empties the file first, so the room that the old text took stays its own.
fn overwrite(file: &mut impl Disk, contents: &[u8]) -> io::Result<()> {
    file.seek(SeekFrom::Start(0))?;
    file.write_all(contents)?;
    file.finish_at(contents.len())
}

/// Whether a new file with the same owner and mode would lack nothing that this one has.
#[cfg(unix)]
fn is_replaceable(file: &File, metadata: &Metadata) -> bool {
    std::os::unix::fs::MetadataExt::nlink(metadata) == 1 && !has_attributes(file)
}

/// The standard library can neither count a file's links here, nor copy its owner.
#[cfg(not(unix))]
fn is_replaceable(_: &File, _: &Metadata) -> bool {
    false
}

/// Access control lists are among them. A new file gets a label from SELinux by itself.
#[cfg(any(target_os = "linux", target_os = "macos"))]
fn has_attributes(file: &File) -> bool {
    let mut names = [0u8; 64];
    match rustix::fs::flistxattr(file, &mut names[..]) {
        Ok(length) => !matches!(&names[..length], b"" | b"security.selinux\0"),
        Err(error) => error == rustix::io::Errno::RANGE,
    }
}

#[cfg(all(unix, not(any(target_os = "linux", target_os = "macos"))))]
fn has_attributes(_: &File) -> bool {
    false
}

#[cfg(unix)]
fn copy_owner(from: &Metadata, to: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(to, Some(from.uid()), Some(from.gid()))
}

#[cfg(not(unix))]
fn copy_owner(_: &Metadata, _: &File) -> io::Result<()> {
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A file that cannot grow past its slice.
    impl Disk for io::Cursor<&mut [u8]> {
        fn finish_at(&mut self, _: usize) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_full_disk_gets_the_old_text_back() {
        let mut room = *b"x|>f;";
        let draft = NamedTempFile::new().unwrap();
        let path = draft.path().to_owned();
        let mut file = io::Cursor::new(&mut room[..]);
        assert!(overwrite_or_restore(&mut file, b"x|>f;", b"x |> f;", draft).is_err());
        assert_eq!((&room, path.exists()), (b"x|>f;", false));
    }

    #[test]
    fn a_disk_that_takes_neither_text_leaves_the_draft_and_names_it() {
        let folder = tempfile::tempdir().unwrap();
        let draft = NamedTempFile::new_in(&folder).unwrap();
        let path = draft.path().to_owned();
        let mut room = [0; 2];
        let mut file = io::Cursor::new(&mut room[..]);
        let error = overwrite_or_restore(&mut file, b"x|>f;", b"x |> f;", draft).unwrap_err();
        assert!(path.exists() && error.to_string().ends_with(path.to_str().unwrap()), "{error}");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_source_keeps_its_extended_attributes() {
        use rustix::fs::{XattrFlags, getxattr, setxattr};
        let file = NamedTempFile::new().unwrap();
        // A file system without attributes gives the same error before and after.
        let _ = setxattr(file.path(), "user.note", b"kept", XattrFlags::empty());
        let length = || getxattr(file.path(), "user.note", &mut [0u8; 8][..]);
        let before = length();
        rewrite_source(file.path(), "new").unwrap();
        assert_eq!((length(), fs::read(file.path()).unwrap()), (before, b"new".to_vec()));
    }
}
