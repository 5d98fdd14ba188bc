//! Accepting connections, within the limits on their number and time.

use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use tokio::io::{AsyncWriteExt, copy, sink};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{Semaphore, watch};
use tokio::time::{sleep, timeout};

use crate::Limits;
use crate::reply::Refusal;

/// The most bytes in a request's line and headers.
const HEAD_BYTES: usize = 32 << 10;

/// How long to wait when the system has no file descriptor for a new connection.
const PAUSE: Duration = Duration::from_millis(50);

/// Closing a socket with unread data resets it, and the client may then miss the answer. So what it
/// still sends is read and dropped, for this long at the most.
const LINGER: Duration = Duration::from_secs(1);

/// A connection is asked to close after this many times the limit on time, and is cut off after one more.
/// That ends those of clients that never read their answers.
const LIFETIMES: u32 = 20;

/// Serves until `stop`, and then finishes the requests that have begun.
pub(crate) async fn serve(
    listener: TcpListener,
    router: Router,
    limits: &Limits,
    stop: impl Future<Output = ()>,
) {
    let (mut stop, stopping) = (pin!(stop), watch::Sender::new(()));
    let [places, refusals] = [(); 2].map(|()| Arc::new(Semaphore::new(limits.connections)));
    loop {
        let stream = tokio::select! {
            () = &mut stop => break,
            accepted = listener.accept() => match accepted {
                Ok((stream, _)) => stream,
                Err(_) => {
                    sleep(PAUSE).await;
                    continue;
                }
            },
        };
        if let Ok(place) = Arc::clone(&places).try_acquire_owned() {
            let served = serve_one(stream, router.clone(), limits.time, stopping.subscribe());
            tokio::spawn(async move { (served.await, place) });
        } else if let Ok(place) = Arc::clone(&refusals).try_acquire_owned() {
            tokio::spawn(async move { (refuse(stream).await, place) });
        }
    }
    drop(listener);
    stopping.send_replace(());
    stopping.closed().await;
}

async fn serve_one(
    mut stream: TcpStream,
    router: Router,
    time: Duration,
    mut stopping: watch::Receiver<()>,
) {
    let _ = stream.set_nodelay(true);
    {
        let mut builder = http1::Builder::new();
        builder.timer(TokioTimer::new()).header_read_timeout(time).max_buf_size(HEAD_BYTES);
        let mut connection = pin!(
            builder.serve_connection(TokioIo::new(&mut stream), TowerToHyperService::new(router))
        );
        // Whatever goes wrong with a connection is its client's to see.
        tokio::select! {
            _ = &mut connection => {}
            _ = timeout(LIFETIMES * time, stopping.changed()) => {
                connection.as_mut().graceful_shutdown();
                let _ = timeout(time + LINGER, connection).await;
            }
        }
    }
    drop(stopping);
    linger(stream).await;
}

async fn refuse(mut stream: TcpStream) {
    let body = Refusal::busy().body().to_string();
    let answer = format!(
        "HTTP/1.1 429 Too Many Requests\r\ncontent-type: application/json\r\nretry-after: 1\r\n\
         connection: close\r\ncontent-length: {}\r\n\r\n{body}",
        body.len()
    );
    let _ = stream.write_all(answer.as_bytes()).await;
    linger(stream).await;
}

async fn linger(mut stream: TcpStream) {
    let _ = stream.shutdown().await;
    let _ = timeout(LINGER, copy(&mut stream, &mut sink())).await;
}
