//! A semaphore whose queue is bounded, and fair to clients.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use tokio::sync::oneshot;
use tokio::time::timeout_at;

use super::rota::Rota;
use super::{Denial, Ticket};

/// A number of places, and those who wait for one.
#[derive(Debug)]
pub struct Places {
    capacity: usize,
    queue_length: usize,
    state: Mutex<State>,
}

#[derive(Debug, Default)]
struct State {
    taken: usize,
    /// Dropping a sender turns its waiter away.
    queue: Rota<oneshot::Sender<Place>>,
}

/// How busy the places are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Load {
    pub running: usize,
    pub waiting: usize,
}

/// A place. Dropping it passes it on.
#[derive(Debug)]
pub struct Place(Option<Arc<Places>>);

/// Takes a waiter that has given up out of the queue.
struct Waiting<'a> {
    places: &'a Places,
    ticket: &'a Ticket,
    turn: oneshot::Receiver<Place>,
}

impl Places {
    pub fn new(capacity: usize, queue_length: usize) -> Arc<Self> {
        Arc::new(Self { capacity, queue_length, state: Mutex::default() })
    }

    pub fn try_enter(self: &Arc<Self>) -> Option<Place> {
        self.take_free(&mut self.state())
    }

    /// Waits for the turn of `ticket`. A full queue turns away whoever has most of it, who need
    /// not be the newcomer.
    pub async fn enter(self: &Arc<Self>, ticket: &Ticket) -> Result<Place, Denial> {
        let mut waiting = {
            let mut state = self.state();
            if let Some(place) = self.take_free(&mut state) {
                return Ok(place);
            }
            let (sender, turn) = oneshot::channel();
            state.queue.push(&ticket.client, sender);
            if state.queue.len() > self.queue_length {
                state.queue.pop_greediest();
            }
            Waiting { places: self, ticket, turn }
        };
        let turn = timeout_at(ticket.deadline.into(), &mut waiting.turn).await;
        turn.map_err(|_| Denial::Expired)?.map_err(|_| Denial::Overloaded)
    }

    pub fn load(&self) -> Load {
        let state = self.state();
        Load { running: state.taken, waiting: state.queue.len() }
    }

    fn take_free(self: &Arc<Self>, state: &mut State) -> Option<Place> {
        (state.taken < self.capacity).then(|| {
            state.taken += 1;
            Place(Some(self.clone()))
        })
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Drop for Place {
    fn drop(&mut self) {
        let Some(places) = self.0.take() else { return };
        let mut state = places.state();
        while let Some(waiter) = state.queue.pop() {
            match waiter.send(Place(Some(places.clone()))) {
                Ok(()) => return,
                // Emptied, or dropping it would come back here for the lock that we hold.
                Err(mut unwanted) => unwanted.0 = None,
            }
        }
        state.taken -= 1;
    }
}

impl Drop for Waiting<'_> {
    fn drop(&mut self) {
        self.turn.close();
        self.places.state().queue.retain(&self.ticket.client, &|waiter| !waiter.is_closed());
    }
}
