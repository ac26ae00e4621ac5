//! The language server. Only this module names tower-lsp.

mod handlers;
mod requests;
mod session;
mod transport;

use std::process::ExitCode;

use tower_lsp::LspService;

use self::session::{server::Server, typed};
use crate::analysis;

/// Serves one client on standard input and output, until it says `exit` or goes away.
pub fn serve() -> ExitCode {
    // One thread speaks the protocol. The blocking pool, with its large stacks, analyses.
    let runtime = tokio::runtime::Builder::new_current_thread()
        .thread_stack_size(analysis::STACK_SIZE)
        .enable_all()
        .build()
        .expect("the system has the resources for an event loop");
    let (service, socket) = LspService::new(Server::new);
    let server = service.inner().clone();
    let (incoming, outgoing, writer) = transport::stdio();
    let shut_down = runtime.block_on(async {
        tokio::select! {
            shut_down = transport::serve(service, socket, incoming, outgoing) => shut_down,
            () = server.orphaned.notified() => false,
        }
    });
    typed::close(&server);
    // Drops every task, which kills its children, and waits for no analysis.
    runtime.shutdown_background();
    writer.finish();
    if shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
