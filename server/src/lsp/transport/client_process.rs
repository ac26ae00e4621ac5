//! Notices that the editor has died while something else keeps our input open.

#[cfg(unix)]
pub async fn ended(id: u32) {
    use rustix::{io::Errno, process};

    let id = i32::try_from(id).ok().and_then(process::Pid::from_raw);
    let is_running = || id.is_some_and(|it| process::test_kill_process(it) != Err(Errno::SRCH));
    // An editor outside our container names a process that was never visible here.
    if !is_running() {
        return std::future::pending().await;
    }
    while is_running() {
        tokio::time::sleep(std::time::Duration::from_secs(1)).await;
    }
}

#[cfg(not(unix))]
pub async fn ended(_: u32) {
    std::future::pending().await
}
